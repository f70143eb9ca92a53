clause: 24.281/6.3.8.2
title: When a private call ends
role: controlling
second-hand: true
requirements:
  - step: "1"
    text: The call ends when the media plane reports that it is inactive.
    excluded: mcvet asks for that timer to be turned off, as it sends no media.
  - step: "2"
    text: The caller gets a BYE when the call has lasted the maximum duration of a private call.
  - step: 2-early
    text: No BYE ends the call before that time.
  - step: "3"
    text: When the caller is lost, as when the 200 is never acknowledged, the user who is left gets a BYE.
