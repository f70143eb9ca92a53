clause: 24.281/4.4
title: Warning header field
role: any
supporting: true
requirements:
  - step: code
    basis: second-hand
    text: An MCVideo warning goes out under the SIP warn-code 399.
  - step: text
    basis: second-hand
    text: The words after an MCVideo warning's number are those that the standard gives for it. Warning 100 may give any reason.
