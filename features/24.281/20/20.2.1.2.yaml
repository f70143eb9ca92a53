clause: 24.281/20.2.1.2
title: The client activates and deactivates functional aliases
role: client
requirements:
  - step: publish
    text: When the user asks to activate or deactivate aliases, the client sends a PUBLISH of the presence event.
  - step: location
    text: It does the same when entering or leaving an area activates or deactivates an alias.
  - step: refresh
    text: It does the same when an activated alias is about to expire.
  - step: suppress
    text: The user cannot deactivate an alias that an area activated, if the profile forbids that.
  - step: "1"
    text: The Request-URI is the identity of the user's participating function.
  - step: "2"
    text: The element <mcvideo-request-uri> is the user's MCVideo ID.
  - step: "3"
    text: P-Preferred-Service is the MCVideo ICSI.
  - step: "4"
    text: To activate, Expires is 4294967295.
  - step: "5"
    text: To deactivate, Expires is 0.
  - step: "6"
    text: The PUBLISH has a PIDF body.
  - step: 6-user
    basis: essential
    text: The PIDF names no other user as its entity.
  - step: 6-form
    basis: second-hand
    text: The PIDF's entity is the user, a tuple's id is the client ID, and each alias stands in that tuple's status.
  - step: 6a
    text: The PIDF has every alias that the user asks to activate.
  - step: 6b
    text: The PIDF has the MCVideo client ID.
  - step: 6c
    text: No alias in the PIDF has a status or an expires attribute.
  - step: 6d
    text: To take over an alias that it was told it could, the client sets <take-over> to true.
  - step: 6e
    text: Each PUBLISH has a <p-id-fa> of its own.
