clause: 24.281/6.2.3.2
title: The user answers or declines a call
role: client
second-hand: true
# 6.2.3.2.1 (private call) and 6.2.3.2.2 (group call).
requirements:
  - step: ringing
    text: The INVITE of a private call that waits for the user gets 180.
  - step: refused
    basis: essential
    text: The INVITE of a call that the user declines gets a refusal, and no 200.
  - step: declined
    text: That refusal is 480 with warning 110.
  - step: accepted
    basis: essential
    text: The INVITE of a call that the user answers gets 200.
