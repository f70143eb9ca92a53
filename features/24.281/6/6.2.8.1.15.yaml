clause: 24.281/6.2.8.1.15
title: The client takes its Resource-Priority values from the service configuration
role: client
requirements:
  - step: emergency.1
    text: An emergency group or private call uses the namespace configured for emergencies.
  - step: emergency.2
    text: It uses the priority value configured for emergencies.
  - step: peril.1
    text: An imminent peril call uses the namespace configured for imminent peril.
  - step: peril.2
    text: It uses the priority value configured for imminent peril.
  - step: normal.1
    text: A group or private call that goes back to normal uses the namespace configured for normal calls.
  - step: normal.2
    text: It uses the priority value configured for normal calls.
readings:
  - steps: [emergency.1, emergency.2, peril.1, peril.2, normal.1, normal.2]
    defect: The clause looks for the values in <OnNetwork>.
    reading: They are in the service configuration's <on-network>.
