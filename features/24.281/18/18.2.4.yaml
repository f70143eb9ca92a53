clause: 24.281/18.2.4
title: The participating function takes a location report
role: participating
second-hand: true
carried-out: accepted
requirements:
  - step: binding
    refusal: { status: 404, warning: 141 }
    text: A MESSAGE with a Report from a user who has no binding gets 404 with warning 141.
  - step: accepted
    text: Any other MESSAGE with a location Report gets 200, though it has no other body.
  - step: kept
    text: No MESSAGE passes a Report on, unless somebody is waiting for it from that user.
    about: [unsent MESSAGE]
