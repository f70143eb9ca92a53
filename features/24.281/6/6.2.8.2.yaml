clause: 24.281/6.2.8.2
title: The client asks for a broadcast group call
role: client
requirements:
  - step: "1"
    text: An INVITE for a broadcast call has <broadcast-ind> true.
  - step: "2"
    text: Over a pre-established session, the request inside the REFER has <broadcast-ind> true.
readings:
  - steps: [2]
    defect: Step 2 puts the body in Refer-To itself, where 6.3.3.1.16 has it in a resource list that Refer-To points to.
    reading: mcvet sends the list, and accepts both.
