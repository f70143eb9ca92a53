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
readings:
  - steps: [text]
    defect: Warning 100 leaves the reason after "function not allowed due to" open.
    reading: mcvet sends "local policy", and accepts any reason.
  - steps: [text]
    defect: The words of warnings 149, 154, 178 and 185 changed from one release to the next.
    reading: The number and the status decide. mcvet sends the older words, and accepts those of Release 19 too. Any others are a warning.
