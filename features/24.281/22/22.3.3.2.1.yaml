clause: 24.281/22.3.3.2.1
title: The participating function lets a user leave an ad hoc group call over a pre-established session
role: participating
requirements:
  - step: answer
    basis: essential
    text: A REFER whose Refer-To names the call with method=BYE is accepted.
  - step: bye
    basis: essential
    text: The function ends its dialog with the controlling function.
  - step: kept
    basis: second-hand
    text: The pre-established session stays up, and takes further calls.
readings:
  - steps: [answer, bye]
    defect: The clause points to the clause on re-INVITE.
    reading: The REFER is answered, and the controlling function gets a BYE.
