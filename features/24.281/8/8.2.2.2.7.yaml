clause: 24.281/8.2.2.2.7
title: The participating function learns from the group's owner how an affiliation stands
role: participating
second-hand: true
requirements:
  - step: subscribe
    level: may
    text: The function sends the owner a SUBSCRIBE to learn what comes of its PUBLISH.
  - step: address
    basis: essential
    text: The Request-URI of the SUBSCRIBE is the identity of the group's controlling function.
  - step: service
    text: The SUBSCRIBE has the MCVideo ICSI in P-Asserted-Service.
  - step: parties
    text: The SUBSCRIBE has the group in <mcvideo-request-uri> and the user in <mcvideo-calling-user-id>.
  - step: accept
    text: The SUBSCRIBE has application/pidf+xml in Accept.
    about: [Accept]
  - step: expires
    text: Expires is 4294967295, or 0 to fetch the state once.
  - step: answered
    basis: essential
    text: The function answers the owner's NOTIFY with a final response.
    about: [sent 200]
  - step: notify
    level: should
    basis: text
    text: The function answers the owner's NOTIFY with 2xx (RFC 6665 4.1.3).
    about: [2xx]
  - step: confirmed
    basis: essential
    text: Once the owner lists the client, the client's NOTIFY gives the group the status affiliated.
    about: [<affiliation>, "@status"]
  - step: withdrawn
    text: Once the owner no longer lists the client, a NOTIFY tells the client that the group is dropped.
    about: [sent NOTIFY, <affiliation>]
