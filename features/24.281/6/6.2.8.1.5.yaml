clause: 24.281/6.2.8.1.5
title: The client's priority group call is refused
role: client
requirements:
  - step: 1a
    text: When an emergency call is refused, MVEGC becomes capable.
  - step: 1b
    text: When it is refused, MVEG goes from confirm-pending to no-emergency, and otherwise stays.
  - step: 1c
    text: If the refused request raised an alert, MVEA becomes no-alert.
  - step: 2a
    text: When an imminent peril call is refused, MVIG becomes no-imminent-peril.
  - step: 2b
    text: When it is refused, MVIGC becomes capable.
readings:
  - steps: [2a, 2b]
    defect: Read literally, a refused upgrade to emergency also ends the client's imminent peril states, though the group is still in that state.
    reading: The simulated client keeps them. A client may keep or end them.
