clause: 24.281/12.2.2.2
title: The client's video is pulled
role: client
second-hand: true
requirements:
  - step: final
    basis: essential
    text: The INVITE of a pull gets a final response, 200 or a refusal, at the latest when the user answers.
    about: [sent 200]
  - step: answered
    text: The INVITE of a pull gets 200 from a client that is free to take it, as in a private call.
  - step: transmit
    text: The called client makes an implicit request to transmit.
    excluded: The sources do not say how that request is signalled.
