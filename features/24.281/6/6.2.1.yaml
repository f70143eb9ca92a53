clause: 24.281/6.2.1
title: The client's SDP offer in a group call
role: client
second-hand: true
# The clauses of the other calls judge their own offers.
requirements:
  - step: audio
    text: The SDP offer has an audio stream.
  - step: control
    text: It has an application stream of the format MCVideo, for transmission control.
    about: [SDP/application]
  - step: titles
    text: Its audio and video streams each have an i= line that calls them that component of MCVideo.
    about: [SDP/title]
  - step: implicit
    text: It has mc_implicit_request if the user asks to transmit at once.
