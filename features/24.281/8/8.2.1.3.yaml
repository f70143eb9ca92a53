clause: 24.281/8.2.1.3
title: The client learns how its affiliations stand
role: client
second-hand: true
requirements:
  - step: subscribe
    level: may
    text: The client sends a SUBSCRIBE to learn what comes of a change of its affiliations.
  - step: address
    basis: essential
    text: The Request-URI of the SUBSCRIBE is the participating function's identity.
  - step: service
    text: The SUBSCRIBE has the MCVideo ICSI in P-Preferred-Service.
  - step: user
    text: The SUBSCRIBE has the user's MCVideo ID in <mcvideo-request-uri>.
  - step: accept
    text: The SUBSCRIBE has application/pidf+xml in Accept.
    about: [Accept]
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
  - step: pending
    text: The client does not show success while a NOTIFY gives the group the status affiliating.
    about: [not shown]
  - step: refused
    text: The client does not show success for a group that the NOTIFY with its <p-id> leaves out.
    about: [not shown]
