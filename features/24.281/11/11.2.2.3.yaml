clause: 24.281/11.2.2.3
title: The participating function passes a receipt to the sender of an alert
role: participating
second-hand: true
carried-out: send
requirements:
  - step: resources
    level: may
    text: The function refuses the request with 500 when it lacks resources.
    excluded: Congestion cannot be brought about from outside. A 500 makes a scenario inconclusive.
  - step: unknown
    refusal: { status: 404 }
    text: A receipt for a user with no binding gets 404.
  - step: send
    basis: essential
    text: The MESSAGE goes to the user whom <mcvideo-request-uri> names, with that user's public identity as its Request-URI.
  - step: meaning
    basis: essential
    text: It has <alert-ind> and <alert-ind-rcvd> as received.
  - step: info
    text: It has the other elements of the mcvideo-info body as received, such as <mcvideo-client-id>.
  - step: preferences
    text: It has Accept-Contact and Reject-Contact as received.
  - step: identity
    text: Its P-Asserted-Identity is the function's own or the one received.
  - step: answer
    basis: essential
    text: The controlling function gets a 2xx when the client has accepted.
    about: [2xx]
