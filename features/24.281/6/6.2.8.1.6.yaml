clause: 24.281/6.2.8.1.6
title: Who may raise or cancel an alert on a group
role: client
requirements:
  - step: "1"
    text: A user whose profile allows it can raise an alert, on the groups of step 2.
  - step: 2a
    text: A user with a dedicated group can raise an alert on that group.
  - step: 2b
    text: A user with none can raise an alert on a group that allows alerts.
  - step: otherwise
    text: Any other request raises no alert.
    about: [allow-activate-emergency-alert, dedicated-group, mcvideo-allow-emergency-alert]
  - step: cancel
    text: A user whose profile allows it can cancel an alert.
  - step: cancel.otherwise
    text: No other user can.
    about: [allow-cancel-emergency-alert]
