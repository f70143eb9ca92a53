clause: 24.281/6.2.8.1.17
title: A priority group call is released before it is granted
role: client
requirements:
  - step: 1a
    text: If the emergency call was only requested, MVEGC becomes capable.
  - step: 1b
    text: In that case, MVEG goes from confirm-pending to no-emergency.
  - step: 1c
    text: In that case, MVEA goes from confirm-pending to no-alert.
  - step: 2a
    text: If the imminent peril call was only requested, MVIG goes from confirm-pending to no-imminent-peril.
  - step: 2b
    text: In that case, MVIGC becomes capable.
readings:
  - steps: [1a, 2b, 4.6.2/states.3]
    defect: 6.2.8.1.17 and 4.6.2 do not say what becomes of a granted MVEGC, MVIGC or MVEPC when its call ends.
    reading: The simulated client keeps the first two and resets the third. mcvet accepts "granted" or "capable", and what follows from either in a later call.
