clause: 24.281/10.3.1.1.1
title: Off-network private call messages travel by unicast
role: client
requirements:
  - step: "1"
    text: A private call message goes by UDP to port 8809 at the other user's local address.
  - step: 1-ttl
    text: It is sent with an IP time-to-live of 255.
  - step: 1-carrier
    basis: second-hand
    text: The datagram's whole payload is a MONP MCVideo carrier with the message in it.
  - step: "2"
    basis: second-hand
    text: The client takes a datagram that reaches port 8809 at its own address as a MONP message.
  - step: note
    basis: second-hand
    text: A client that supports IPv6 listens at its IPv6 addresses too.
