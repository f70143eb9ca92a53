clause: 24.281/7.3.1A
title: The server checks the protection of a request for service authorisation
role: participating
second-hand: true
requirements:
  - step: signature
    text: A PUBLISH with an XML signature that does not verify gets 403 with warning 139.
    excluded: mcvet signs no XML, and provisions the IUT with integrity protection off.
  - step: readable
    text: A PUBLISH whose token and client ID are encrypted with the client's key is read, and gets 200.
  - step: unreadable
    basis: essential
    text: A PUBLISH whose token cannot be decrypted gets no 200.
  - step: decrypt
    text: A PUBLISH whose token cannot be decrypted gets 403 with warning 140.
