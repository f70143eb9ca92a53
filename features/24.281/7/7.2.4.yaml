clause: 24.281/7.2.4
title: The client subscribes to its user's service settings
role: client
second-hand: true
requirements:
  - step: subscribe
    text: To learn the settings of its user's clients, the client sends a SUBSCRIBE.
  - step: address
    basis: essential
    text: The Request-URI of the SUBSCRIBE is the participating function's identity.
  - step: user
    basis: essential
    text: The SUBSCRIBE has the user's MCVideo ID in mcvideo-request-uri.
    about: [<mcvideo-request-uri>]
  - step: service
    text: The SUBSCRIBE has the MCVideo ICSI in P-Preferred-Service.
  - step: event
    text: The Event of the SUBSCRIBE is poc-settings.
  - step: accept
    text: The Accept of the SUBSCRIBE lists application/poc-settings+xml.
    about: [Accept]
  - step: expires
    text: The SUBSCRIBE has Expires 4294967295, or 0 to fetch the settings once.
  - step: cache
    text: The client keeps the answer mode and the profile of each client that a NOTIFY lists.
    excluded: Nothing that the client sends or shows depends on them.
