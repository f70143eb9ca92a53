clause: 24.281/12.2.2.2
title: The client's video is pulled
role: client
second-hand: true
requirements:
  - step: answered
    basis: essential
    text: The INVITE of a pull gets 200 when the client or its user accepts it, as in a private call.
  - step: transmit
    text: The called client makes an implicit request to transmit.
    excluded: The sources do not say how that request is signalled.
