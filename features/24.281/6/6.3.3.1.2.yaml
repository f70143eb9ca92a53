clause: 24.281/6.3.3.1.2
title: The headers of the controlling function's INVITE
role: controlling
second-hand: true
requirements:
  - step: focus
    text: The Contact of the INVITE to a group's member has isfocus.
  - step: contact
    text: That Contact has both MCVideo feature tags.
  - step: accept-contact
    text: The INVITE has an Accept-Contact for each of the two tags, with require and explicit.
  - step: service
    text: It has the MCVideo ICSI in P-Asserted-Service.
  - step: timer
    text: Its Supported lists the timer option.
  - step: expires
    level: should
    text: It has Session-Expires.
  - step: refresher
    text: Its Session-Expires has no refresher.
readings:
  - steps: [service]
    defect: The clause is reported to call the header P-Asserted-Service-Id, which does not exist.
    reading: mcvet sends P-Asserted-Service, and accepts both.
