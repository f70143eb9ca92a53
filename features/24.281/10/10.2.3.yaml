clause: 24.281/10.2.3
title: A private call without transmission control
role: client
second-hand: true
requirements:
  - step: offer
    text: The caller's SDP offer has a video stream and no application stream.
  - step: answered
    text: The called client answers such an offer with 200.
  - step: participating
    role: participating
    text: A participating function sends such an INVITE on, and adds no application stream to its SDP.
  - step: controlling
    role: controlling
    text: The controlling function sends such an INVITE on, and adds no application stream to its SDP.
  - step: media
    text: Both users send their media at once.
    excluded: It cannot be seen in the signalling.
