clause: 24.281/11.2.2.1
title: The participating function passes on a client's alert
role: participating
second-hand: true
requirements:
  - step: resources
    level: may
    text: The function refuses the request with 500 when it lacks resources.
    excluded: Congestion cannot be brought about from outside. A 500 makes a scenario inconclusive.
  - step: unknown
    basis: essential
    text: No MESSAGE is sent on for a user whom the function does not know, and the request gets no 2xx.
    about: [binding, refusal, unsent MESSAGE]
  - step: send
    basis: essential
    text: The function sends the controlling function a MESSAGE for each alert or cancellation.
  - step: address
    basis: essential
    text: The Request-URI of that MESSAGE is the identity of the group's controlling function.
  - step: meaning
    basis: essential
    text: It has <mcvideo-request-uri>, <alert-ind>, <emergency-ind> and <originated-by> as received.
  - step: info
    text: It has the other elements of the mcvideo-info body as received, such as <mcvideo-client-id>.
  - step: caller
    basis: essential
    text: Its <mcvideo-calling-user-id> is the MCVideo ID that is bound to the sender's public identity.
  - step: location
    text: It has the location body as received.
  - step: icsi
    text: Its Accept-Contact has the MCVideo ICSI, which the controlling function demands.
  - step: identity
    text: Its P-Asserted-Identity is the function's own or the sender's.
  - step: on-2xx
    basis: essential
    text: The client gets 2xx once the controlling function has accepted.
    about: [2xx]
  - step: on-2xx-status
    text: That response is 200, whichever 2xx was received.
    about: [sent 200, "200", 2xx]
  - step: on-failure
    basis: essential
    text: The client gets a refusal, and no 2xx, if the controlling function refuses.
  - step: on-failure-content
    text: That refusal has the status, the Warning and the <alert-ind> that were received.
  - step: affiliate
    text: An accepted alert gives its group the status affiliated in the sender's NOTIFY.
    about: [<affiliation>, "@status"]
  - step: undo
    text: The group of a refused alert is dropped from the sender's NOTIFY.
    about: [<affiliation>]
readings:
  - steps: [identity, 11.2.2.2/identity, 11.2.2.3/identity]
    defect: Release 19 has the function assert its own identity, and earlier releases are not known.
    reading: Its own identity and the one received both pass.
