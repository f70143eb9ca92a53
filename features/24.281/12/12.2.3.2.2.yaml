clause: 24.281/12.2.3.2.2
title: The controlling function takes a one-to-one video pull
role: controlling
second-hand: true
carried-out: invited
requirements:
  # No profile element holds these two rights, so a product may have no way to withhold them.
  - step: caller
    refusal: { status: 403 }
    text: A caller who may not pull video gets 403, and no INVITE is sent.
  - step: called
    refusal: { status: 403 }
    text: A pull from a user who may not be pulled from gets 403, and no INVITE is sent.
  - step: warning
    text: Either 403 has a Warning.
  - step: invited
    basis: essential
    text: Otherwise the listed user gets an INVITE, with the <session-type> of a pull, the caller in <mcvideo-calling-user-id> and the caller's video.
  - step: on-200
    basis: essential
    text: That user's 200 is passed back as a 200.
