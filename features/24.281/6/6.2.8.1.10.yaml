clause: 24.281/6.2.8.1.10
title: Who may cancel a group's imminent peril
role: client
requirements:
  - step: "1"
    text: A user whose profile allows it can cancel an imminent peril call.
  - step: "2"
    text: A user whose profile denies it cannot.
    about: [allow-cancel-imminent-peril]
