clause: 24.281/9.2.3.3
title: The participating function relays a subscription to the state of a group call
role: participating
second-hand: true
carried-out: send
requirements:
  - step: unknown
    refusal: { status: 404, warning: 137 }
    text: A SUBSCRIBE to a session identity that the function does not know gets 404 with warning 137, and is not sent on.
  - step: send
    basis: essential
    text: Any other SUBSCRIBE is sent on with the Event conference.
  - step: session
    basis: essential
    text: Its Request-URI is the session identity that the controlling function gave for that call.
  - step: caller
    text: It has the subscriber's MCVideo ID in <mcvideo-calling-user-id>.
  - step: no-claim
    basis: essential
    text: Its <mcvideo-calling-user-id> names no other user, whatever the client wrote there.
  - step: content
    text: It has Accept and <mcvideo-request-uri> as received, and the MCVideo ICSI in P-Asserted-Service.
  - step: on-2xx
    basis: essential
    text: The client gets 2xx when the controlling function has accepted.
    about: [2xx]
  - step: contact
    text: The Contact of that response is the session identity that the client knows.
  - step: on-failure
    text: The client gets the controlling function's refusal, with its status and its Warning.
  - step: notify
    basis: essential
    text: Each NOTIFY reaches the client with its conference-info body as received.
  - step: notify-answer
    basis: essential
    text: The controlling function gets 2xx to a NOTIFY that the client accepts.
    about: [2xx]
  - step: end
    text: A SUBSCRIBE with Expires 0 in the dialog is sent on, and so is the NOTIFY whose Subscription-State is terminated.
