clause: 24.281/10.2.2.2.2
title: The client is called in a private call
role: client
second-hand: true
requirements:
  - step: 1-2
    level: may
    text: A client that is busy or short of resources refuses the INVITE with a warning, or with a bare 480.
    excluded: Nothing that mcvet can do or provision makes a client busy in a known way.
  - step: 4d
    text: The 488 to an I_MESSAGE whose signature fails has warning 136.
  - step: 7-forced
    text: "An INVITE with Priv-Answer-Mode Auto gets 200 without the user's answer."
  - step: answered
    basis: essential
    text: The INVITE gets 200 when the client or its user accepts the call.
  - step: "8"
    text: An INVITE with Priv-Answer-Mode Manual gets 180, and no 200 until the user answers.
  - step: cancel
    basis: text
    text: An INVITE that is cancelled before its final response gets no 200 (RFC 3261 section 9.2).
  - step: cancel-status
    basis: text
    level: should
    text: That INVITE gets 487 (RFC 3261 section 9.2).
