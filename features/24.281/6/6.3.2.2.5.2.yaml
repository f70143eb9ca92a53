clause: 24.281/6.3.2.2.5.2
title: The participating function has a call answered automatically
role: participating
second-hand: true
requirements:
  - step: "1"
    text: If the answer is forced, or the client is set to automatic and no manual answer is asked for, the function at once sends 183.
  - step: 1-state
    text: That 183 has P-Answer-State Unconfirmed.
  - step: 1-sdp
    text: That 183 has no SDP.
  - step: 1-unsure
    text: No 183 with P-Answer-State Unconfirmed is sent when Answer-Mode is Auto but the client is set to manual.
  - step: forced
    text: The INVITE to the client keeps Priv-Answer-Mode Auto.
  - step: asked
    text: The INVITE to the client keeps Answer-Mode Auto.
  - step: setting
    text: If the call names no mode and the client is set to automatic, the INVITE to the client has Answer-Mode Auto.
  - step: on-200
    basis: essential
    text: The client's 200 is passed back as a 200.
  - step: on-200-early
    text: No 200 goes to the controlling function before the client has sent its own.
    about: [unsent 200]
  - step: prack
    text: If the 183 was sent reliably, the 200 waits for its PRACK.
    excluded: mcvet sends a PRACK at once, so the wait cannot be seen.
