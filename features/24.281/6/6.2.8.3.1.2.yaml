clause: 24.281/6.2.8.3.1.2
title: Who may cancel an emergency private call
role: client
requirements:
  - step: allowed
    text: A user whose profile allows it can cancel the emergency of a private call.
  - step: otherwise
    text: No other user can.
    about: [allow-cancel-private-emergency-call]
