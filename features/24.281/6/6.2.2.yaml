clause: 24.281/6.2.2
title: The client's SDP answer in a group call
role: client
second-hand: true
# RFC 3264 says how any answer fits its offer.
requirements:
  - step: video
    text: The SDP answer accepts the video stream, if the offer has H.264.
  - step: audio
    text: It accepts the audio stream, if the offer has AMR-WB.
  - step: control
    text: It accepts the application stream for transmission control.
  - step: implicit
    text: It has no mc_implicit_request that the offer lacked.
