clause: 24.281/6.3.3.3
title: A prearranged call waits for its required members
role: controlling
second-hand: true
requirements:
  - step: wait
    text: While timer TNG1 runs and a required member has not answered, the caller gets no 200.
    about: [unsent 200]
  - step: complete
    text: Once the required members have accepted, the caller gets 200 without warning 111, though others have not answered.
  - step: minimum
    text: After TNG1 has expired, the caller gets no 200 until as many have accepted as the group needs to start.
    about: [unsent 200]
  - step: proceed
    text: If TNG1 expires and the group's action is to proceed, the caller gets 200 with warning 111.
  - step: abandon
    text: If TNG1 expires and the group's action is to abandon, the caller gets 480 with warning 112.
  - step: abandon-release
    text: The members of an abandoned call then get a BYE if they have accepted, and a CANCEL if they have not.
    about: [sent BYE, sent CANCEL]
  - step: refused
    text: If a required member refuses, the caller gets that status with warning 112, or 200 with warning 111 once the others have accepted.
readings:
  - steps: [refused]
    defect: Local policy decides whether a call goes on after a required member has refused.
    reading: The simulator follows the group's action for an expiry. Either outcome is accepted.
