clause: 24.281/13.2.2.2
title: Video is pushed to the client
role: client
second-hand: true
requirements:
  - step: final
    basis: essential
    text: The INVITE of a push gets a final response, 200 or a refusal, at the latest when the user answers.
    about: [sent 200]
  - step: answered
    text: The INVITE of a push gets 200 from a client that is free to take it, as in a private call.
  - step: shown
    text: The client shows an incoming push for a push, and not for a private call.
