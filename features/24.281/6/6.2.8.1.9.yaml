clause: 24.281/6.2.8.1.9
title: The client asks for an imminent peril group call
role: client
requirements:
  - step: 1a
    text: If MVIGC is capable and the group is in no emergency, an authorised request has <imminentperil-ind> true.
  - step: 1a-state
    text: That request makes MVIGC requested.
  - step: 1b
    text: That request makes MVIG confirm-pending, unless it is in-progress.
readings:
  - steps: [1a-state, 1b]
    defect: The clause sets emergency states in a procedure about imminent peril.
    reading: It sets MVIGC and MVIG.
  - steps: [1a, 1a-state, 6.2.8.1.17/2a]
    defect: 6.2.8.1.9 step 1 and 6.2.8.1.17 step 2a mix up the names of the group state and the call state.
    reading: The state's value decides, so the first means MVIGC and the second MVIG.
