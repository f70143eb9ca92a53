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
  - step: final
    basis: essential
    text: The INVITE gets a final response, 200 or a refusal, at the latest when the user answers.
    about: [sent 200]
  # A client may refuse for a reason of its own. That the user's own answer gives 200 is 6.2.3.2/accepted.
  - step: answered
    text: The INVITE gets 200 from a client that is free to take the call.
  - step: "8"
    text: An INVITE with Priv-Answer-Mode Manual gets 180, and no 200 until the user answers.
  - step: cancel
    basis: essential
    text: A cancelled INVITE gets a final response, which is a refusal unless a 200 has crossed the CANCEL.
    about: [sent 487]
  - step: cancel-status
    basis: text
    level: should
    text: That INVITE gets 487 (RFC 3261 section 9.2).
