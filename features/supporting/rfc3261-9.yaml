clause: RFC3261/9
title: Cancelling a request
role: any
supporting: true
requirements:
  - step: match
    text: A CANCEL has the Request-URI, the branch and the CSeq number of its INVITE (9.1).
