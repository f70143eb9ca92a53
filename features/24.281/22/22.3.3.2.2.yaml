clause: 24.281/22.3.3.2.2
title: The participating function ends an ad hoc group call for a user with a pre-established session
role: participating
requirements:
  - step: answer
    basis: essential
    text: The controlling function's BYE is accepted (clause 6.3.2.2.8.2).
  - step: session
    basis: second-hand
    text: The pre-established session stays up, and takes further calls.
