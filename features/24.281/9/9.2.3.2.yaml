clause: 24.281/9.2.3.2
title: The client subscribes to the state of a group call
role: client
second-hand: true
requirements:
  - step: subscribe
    level: may
    text: A client in a group call sends a SUBSCRIBE to the conference event package.
  - step: session
    text: The SUBSCRIBE begins a new dialog, and its Request-URI is the call's session identity.
  - step: service
    text: The SUBSCRIBE has the MCVideo ICSI in P-Preferred-Service.
  - step: icsi
    text: The SUBSCRIBE has an Accept-Contact with the MCVideo ICSI, require and explicit.
  - step: accept
    text: The SUBSCRIBE has application/conference-info+xml in Accept.
    about: [Accept]
  - step: group
    text: The SUBSCRIBE has the group in <mcvideo-request-uri>.
  - step: expires
    text: Expires is 4294967295, or 0 to fetch the state once.
  - step: answered
    basis: essential
    text: The client answers a NOTIFY of its subscription with a final response.
    about: [sent 200]
  - step: notify
    level: should
    basis: text
    text: The client answers a NOTIFY of its subscription with 2xx (RFC 6665 4.1.3).
    about: [2xx]
  - step: call
    basis: essential
    text: The client sends no BYE because the subscription has ended.
  - step: broadcast
    text: The client sends no SUBSCRIBE to the state of a broadcast call.
