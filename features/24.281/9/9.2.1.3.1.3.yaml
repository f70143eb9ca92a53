clause: 24.281/9.2.1.3.1.3
title: The participating function passes on its user's re-INVITE in a prearranged call
role: participating
second-hand: true
carried-out: onward
requirements:
  - step: media
    refusal: { status: 488 }
    text: A re-INVITE that offers no MCVideo video codec gets 488.
  - step: onward
    basis: essential
    text: Any other re-INVITE is sent on to the controlling function.
  # The sources report this step only for a private call, and 6.3.2.1.7 copies the body as it is.
  - step: caller
    text: It has the user in <mcvideo-calling-user-id>.
  - step: priority
    text: It has the Resource-Priority that the client sent.
  - step: answer
    basis: essential
    text: The controlling function's 200 reaches the client as a 200.
    about: [2xx]
  - step: failure
    basis: essential
    text: The controlling function's 403 reaches the client as a failure status.
    about: [refusal]
  - step: failure-info
    text: That refusal has the mcvideo-info indicators, such as <emergency-ind>, that came with the 403.
  - step: warnings
    text: The 200 or the refusal has each Warning that the controlling function gave.
