clause: 24.281/13.2.2.2
title: Video is pushed to the client
role: client
second-hand: true
requirements:
  - step: answered
    basis: essential
    text: The INVITE of a push gets 200 when the client or its user accepts it, as in a private call.
  - step: shown
    text: The client shows an incoming push for a push, and not for a private call.
