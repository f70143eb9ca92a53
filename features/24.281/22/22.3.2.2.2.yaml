clause: 24.281/22.3.2.2.2
title: The participating function terminates an ad hoc group call for a user with a pre-established session
role: participating
requirements:
  - step: offer
    basis: essential
    text: The call is offered to the user, with its session type and its caller (clause 22.3.2.1.2).
  - step: answer
    basis: essential
    text: The user's acceptance or refusal goes back to the controlling function.
  - step: through-server
    basis: second-hand
    text: In a combined server, clients with pre-established sessions learn of the call by SIP, not from the media plane alone.
    about: [sent INVITE]
