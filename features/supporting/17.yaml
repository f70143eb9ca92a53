clause: 24.281/17
title: Off-network message formats
role: client
supporting: true
requirements:
  - step: encoding
    basis: second-hand
    text: An off-network message has a known type and all of that type's mandatory fields.
