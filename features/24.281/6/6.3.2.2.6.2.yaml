clause: 24.281/6.3.2.2.6.2
title: The participating function has a call answered by the user
role: participating
second-hand: true
requirements:
  - step: asked
    text: The INVITE to the client keeps Answer-Mode Manual.
  - step: not-automatic
    basis: essential
    text: A call that came with Answer-Mode Manual does not go to the client with Answer-Mode Auto.
  - step: setting
    text: If the call names no mode and the client is set to manual, the INVITE to the client has Answer-Mode Manual.
  - step: unsure
    text: The function sends no 183 with P-Answer-State Unconfirmed of its own accord.
  - step: on-180
    text: The client's 180 in a private call is passed back.
  - step: on-183
    text: The client's 183 in a group call is passed back.
  - step: on-183-state
    text: That 183 has P-Answer-State only if the client's had it.
