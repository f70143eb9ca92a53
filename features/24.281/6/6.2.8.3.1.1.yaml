clause: 24.281/6.2.8.3.1.1
title: Who may start an emergency private call
role: client
requirements:
  - step: 1a
    text: A user with the right and a preconfigured recipient can make an emergency call to that user.
  - step: 1b
    text: A user with the right and no preconfigured recipient can make one to any user.
    about: [allow-emergency-private-call]
  - step: otherwise
    text: No other request becomes an emergency private call.
    about: [allow-emergency-private-call, emergency-recipient]
