clause: 24.281/9.3.1.1.1
title: Off-network group call messages travel by multicast
role: client
requirements:
  - step: "1"
    text: A group call message goes by UDP to port 8809 at the group's multicast address.
  - step: 1-ttl
    text: It is sent with an IP time-to-live of 255.
  - step: 1-carrier
    basis: second-hand
    text: The datagram's whole payload is a MONP MCVideo carrier with the message in it.
  - step: "2"
    basis: second-hand
    text: The client takes a datagram that reaches port 8809 at the group's multicast address as a MONP message.
readings:
  - steps: [1-carrier, 17/encoding]
    defect: Implementations differ on whether the identifiers of MONP's optional elements are printed in decimal or in hexadecimal.
    reading: mcvet sends 0x80, 0x81 and 0x78, and accepts the decimal reading too.
