clause: 24.281/10.2.4
title: A user ends a private call
role: client
second-hand: true
# The steps are the numbers of the subclauses. That a BYE is accepted and reaches the other leg is judged in every call.
requirements:
  - step: 1.1.1
    basis: essential
    text: When the user hangs up, the client sends a BYE in that call, whether it was the caller or was called.
  - step: 1.1.1-only
    basis: essential
    text: The client sends no BYE or CANCEL in any other call.
  - step: cancel
    basis: essential
    text: When the user gives up a call that is ringing, the client sends a CANCEL, or a BYE in the early dialog.
  - step: crossed
    basis: essential
    text: If a 200 crosses that CANCEL, the client ends the call with a BYE.
  - step: 2.1.1
    role: participating
    basis: essential
    text: The participating function sends a client's BYE on in that user's call, and no BYE in another call.
  - step: "3.1"
    role: controlling
    basis: essential
    text: The controlling function sends no BYE in any call but the one that a user has ended.
  - step: 3.1-info
    role: controlling
    text: Its BYE to the other user has the mcvideo-info body of the BYE that it received.
