clause: 24.281/9.2.1.3.2
title: The participating function brings a prearranged call to its user
role: participating
second-hand: true
carried-out: onward
# H.2 says whom the INVITE names, and 6.3.2.2.5.2 and 6.3.2.2.6.2 which answer mode it has.
requirements:
  - step: no-focus
    refusal: { status: 403, warning: 104 }
    text: An INVITE whose Contact lacks isfocus gets 403 with warning 104, before any other check.
  - step: settings
    refusal: { status: 480, warning: 146 }
    text: An INVITE for a user whose client has given no answer mode gets 480 with warning 146.
  - step: unknown
    refusal: { status: 404 }
    text: An INVITE for a user who has no binding gets 404, or 480 for want of an answer mode.
  - step: onward
    basis: essential
    text: Any other INVITE is sent on to the user's client.
  - step: indicators
    basis: essential
    text: It keeps <broadcast-ind>, <emergency-ind> and <alert-ind>.
  - step: offer
    text: Its SDP offer has a video codec that the controlling function offered.
  - step: priority
    text: It keeps the Resource-Priority.
  - step: focus
    text: Its Contact has isfocus.
  - step: contact
    text: That Contact has both MCVideo feature tags.
  - step: timer
    text: Its Supported lists the timer option.
  - step: expires
    level: should
    text: It has Session-Expires.
  - step: answer
    basis: essential
    text: The client's 200 reaches the controlling function as a 200.
    about: [2xx]
  - step: failure
    basis: essential
    text: If the client refuses, the controlling function gets a failure status too.
    about: [refusal]
readings:
  - steps: [unknown]
    defect: The answer mode is looked for before the binding, and a user with no binding has none.
    reading: The simulator sends 404. A 480 is accepted too.
