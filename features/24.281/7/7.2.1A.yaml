clause: 24.281/7.2.1A
title: The client keeps up its service settings, and logs off
role: client
second-hand: true
requirements:
  - step: address
    basis: essential
    text: The Request-URI of a PUBLISH of the settings is the participating function's identity.
  - step: service
    text: The PUBLISH has the MCVideo ICSI in P-Preferred-Service.
  - step: event
    text: The Event of the PUBLISH is poc-settings.
  - step: expires
    text: A PUBLISH that gives the settings has Expires 4294967295.
  - step: no-body
    basis: text
    text: A PUBLISH without a body has a SIP-If-Match (RFC 3903 4.1).
    about: [SIP-If-Match]
  - step: refresh
    text: If the server grants less time than it was asked for, the client sends another PUBLISH before that runs out.
    about: [sent PUBLISH]
  - step: entity-tag
    text: A PUBLISH that refreshes or removes the settings has the latest SIP-ETag in its SIP-If-Match.
    about: [SIP-If-Match]
  - step: lost
    basis: text
    level: should
    text: After 412 to a refresh, the client sends a PUBLISH with its settings and without SIP-If-Match (RFC 3903 5).
    about: [sent PUBLISH]
  - step: log-off
    text: The client logs off by a PUBLISH with Expires 0, or by a REGISTER that takes the feature tags away.
    about: [sent PUBLISH, Expires]
readings:
  - steps: [log-off]
    defect: The sources name two ways to log off, and do not say that a client must use both.
    reading: mcvet removes its settings and then its registration. It accepts either.
