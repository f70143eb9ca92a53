clause: 24.281/6.2.8.3.1.3
title: Who may raise or cancel an alert to a user
role: client
requirements:
  - step: "1"
    text: A user whose profile allows it can raise an alert, to the users of step 2.
  - step: 2a
    text: A user with a preconfigured recipient can alert that user.
  - step: 2b
    text: A user with none can alert any user.
  - step: otherwise
    text: Any other request raises no alert.
    about: [allow-activate-emergency-alert, emergency-recipient]
  - step: cancel
    text: A user whose profile allows it can cancel such an alert.
  - step: cancel.otherwise
    text: No other user can.
    about: [allow-cancel-emergency-alert]
