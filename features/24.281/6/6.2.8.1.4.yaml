clause: 24.281/6.2.8.1.4
title: The client's priority group call is granted
role: client
requirements:
  - step: 1a
    text: On a 2xx to an emergency call, MVEG becomes in-progress.
  - step: 1b
    text: On that 2xx, an alert that awaits confirmation becomes initiated, unless the response has warning 149.
  - step: 1c
    text: On that 2xx, MVEGC becomes granted.
  - step: 1d
    text: On that 2xx, MVIGC becomes capable and MVIG no-imminent-peril.
  - step: 2a
    text: On a 2xx without warning 149 to an imminent peril call, MVIGC becomes granted.
  - step: 2b
    text: On that 2xx, MVIG becomes in-progress.
readings:
  - steps: [1a, 1b, 1c, 2a, 2b]
    defect: A 2xx grants the call, but by 10.2.2.3.1.2 the 2xx to a REFER may come before the call is decided.
    reading: The simulated client takes it as a grant. A client whose states stay pending is accepted too.
