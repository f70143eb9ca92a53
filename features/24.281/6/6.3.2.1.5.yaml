clause: 24.281/6.3.2.1.5
title: The participating function passes on a client's BYE
role: participating
second-hand: true
requirements:
  - step: identity
    text: The BYE to the controlling function has the function's own identity, or the one received, in P-Asserted-Identity.
  - step: info
    text: That BYE has the mcvideo-info body of the client's.
  - step: on-200
    text: The client gets its 200 to the BYE only when the controlling function has sent one.
