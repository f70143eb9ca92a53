clause: 24.281/7.2.1
title: The client registers, and may ask for service authorisation with that
role: client
second-hand: true
requirements:
  - step: register
    basis: essential
    text: A client that logs on sends a REGISTER.
    about: [sent REGISTER]
  - step: tags
    basis: essential
    text: The Contact of each REGISTER has the feature tags g.3gpp.mcvideo and g.3gpp.icsi-ref with the MCVideo ICSI.
  - step: token
    basis: essential
    text: A REGISTER for service authorisation has an mcvideo-info body with the mcvideo-access-token.
    about: [<mcvideo-access-token>]
  - step: client-id
    text: A REGISTER with the token has the mcvideo-client-id too.
    about: [<mcvideo-client-id>]
  - step: key
    text: If XML is protected, the request for service authorisation carries the client's key in an I_MESSAGE.
    excluded: mcvet takes the key from the test bed, and has no key server from which a client could get the means to send one.
  - step: renewal
    basis: text
    text: The client sends another REGISTER before the time that the registrar has granted runs out (RFC 3261 10.2.4).
    about: [sent REGISTER]
