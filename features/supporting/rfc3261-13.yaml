clause: RFC3261/13
title: Initiating a session
role: any
supporting: true
requirements:
  - step: ack
    text: The sender of an INVITE acknowledges its final response (13.2.2.4 for a 2xx, and 17.1.1.3 for any other).
