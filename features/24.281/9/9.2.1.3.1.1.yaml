clause: 24.281/9.2.1.3.1.1
title: The participating function takes a prearranged call from its user
role: participating
second-hand: true
carried-out: onward
# Clause 6.3.2.1.3 says what else the INVITE has, and H.2 whom it names.
requirements:
  - step: policy
    refusal: { status: 403, warning: 109 }
    text: An INVITE from a user whom local policy does not allow prearranged calls gets 403 with warning 109, before the media are checked.
  - step: media
    refusal: { status: 488 }
    text: An INVITE that offers no MCVideo video codec gets 488, before the user's calls are counted.
  - step: calls
    refusal: { status: 486, warning: 103 }
    text: An INVITE from a user who is in more group calls than the profile allows gets 486 with warning 103.
  - step: calls-ended
    text: Neither a call that has ended nor a refused INVITE counts, so the next INVITE is sent on.
  - step: affiliations
    refusal: { status: 486, warning: 102 }
    text: An INVITE for a priority call that would affiliate the user to more groups than the profile allows gets 486 with warning 102.
  - step: onward
    basis: essential
    text: Any other INVITE is sent on to the controlling function.
  - step: offer
    text: Its SDP offer has a video codec that the client offered.
  - step: priority
    text: It has the Resource-Priority that the client sent.
  - step: answer-mode
    text: It has neither Answer-Mode nor Priv-Answer-Mode, whatever the client sent.
  - step: answer
    basis: essential
    text: The controlling function's 200 reaches the client as a 200.
    about: [2xx]
  - step: focus
    text: The Contact of that 200 has isfocus.
  - step: contact
    text: That Contact has both MCVideo feature tags.
  - step: timer
    text: The 200 has Require with the timer option, if the client supports it.
  - step: expires
    level: should
    text: The 200 has Session-Expires.
  - step: failure
    basis: essential
    text: If the controlling function refuses, the client gets a failure status too.
    about: [refusal]
  - step: failure-status
    text: That is the status which the controlling function gave.
    about: [refusal]
  - step: warnings
    text: The 200 or the refusal has each Warning that the controlling function gave.
  - step: media-plane
    text: After the 200, the function starts the media plane.
    excluded: The media plane of TS 24.581 is not signalling.
readings:
  - steps: [calls, 9.2.2.3.1.1/calls]
    defect: The step refuses a call when the limit on group calls is exceeded, and its warning says that it is reached.
    reading: The simulator refuses the call that would exceed it. Refusing only the next one is accepted too.
