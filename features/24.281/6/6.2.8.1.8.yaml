clause: 24.281/6.2.8.1.8
title: Who may start a priority group call
role: client
requirements:
  - step: emergency.1a
    text: A user with the right and a dedicated group can make an emergency call to that group.
  - step: emergency.1b
    text: A user with the right and no dedicated group can make one to any group.
    about: [allow-emergency-group-call]
  - step: emergency.otherwise
    text: No other request becomes an emergency call.
    about: [allow-emergency-group-call, dedicated-group]
  - step: peril.1a
    text: A user with the right and a dedicated group can make an imminent peril call to that group.
  - step: peril.1b
    text: A user with the right and no dedicated group can make one to any group.
    about: [allow-imminent-peril-call]
  - step: peril.otherwise
    text: No other request becomes an imminent peril call.
    about: [allow-imminent-peril-call, dedicated-group]
readings:
  - steps: [emergency.1b, peril.1b]
    defect: The clause does not consult the group document, though 6.2.8.1.1 speaks of an authorised group.
    reading: The simulated client asks, and the controlling function refuses. A client that does not ask is accepted too.
