clause: 24.281/6.2.8.1.7
title: Who may cancel a group's emergency
role: client
requirements:
  - step: "1"
    text: A user whose profile allows it can cancel a group's emergency.
  - step: "2"
    text: A user whose profile denies it cannot.
    about: [allow-cancel-group-emergency]
