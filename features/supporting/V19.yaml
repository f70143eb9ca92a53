clause: 24.281/V19
title: What Release 19 changes
role: any
supporting: true
# Judged only for an implementation that claims Release 19.
requirements:
  - step: answer-identity
    basis: second-hand
    text: The originating participating function asserts its own identity in the 200 to a private call.
  - step: controlling-identity
    basis: second-hand
    text: The controlling function asserts its own identity in the INVITE of a private call.
  - step: terminating-identity
    basis: second-hand
    text: The terminating participating function asserts its own identity in the INVITE to a client.
