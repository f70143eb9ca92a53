clause: RFC3261/15
title: Ending a session
role: any
supporting: true
requirements:
  - step: bye
    text: A BYE is answered with 2xx, or with 481 if its dialog has already ended (15.1.2).
  - step: cancel
    text: A CANCEL is answered with 2xx, or with 481 if its INVITE is not known (9.2).
