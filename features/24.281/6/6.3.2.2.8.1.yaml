clause: 24.281/6.3.2.2.8.1
title: The participating function passes on the controlling function's BYE
role: participating
second-hand: true
requirements:
  - step: identity
    text: The BYE to the client has the function's own identity, or the one received, in P-Asserted-Identity.
  - step: info
    text: That BYE has the mcvideo-info body of the controlling function's.
  - step: on-200
    text: The controlling function gets its 200 to the BYE only when the client has sent one.
