clause: 24.281/9.2
title: The client starts or joins a group call
role: client
supporting: true
# Clauses 9.2.1.2.1.1 (prearranged) and 9.2.2.2.1.1 (chat) ask the same of the INVITE.
requirements:
  - step: tags
    basis: essential
    text: The INVITE has both MCVideo feature tags in Contact, and asks for both in Accept-Contact.
  - step: offer
    basis: essential
    text: The INVITE has an SDP offer with a video stream.
  - step: form
    basis: second-hand
    text: Each Accept-Contact has require and explicit, and P-Preferred-Service has the MCVideo ICSI.
