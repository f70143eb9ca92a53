clause: 24.281/20.2.1.2
title: The client activates and deactivates functional aliases
role: client
requirements:
  - step: publish
    text: When the user asks to activate or deactivate aliases, the client sends a PUBLISH of the presence event.
    about: [sent PUBLISH]
  - step: location
    text: It does the same when entering or leaving an area activates or deactivates an alias.
    about: [sent PUBLISH]
  - step: refresh
    text: It does the same when an activated alias is about to expire.
    about: [sent PUBLISH]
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
    about: [<functionalAlias>]
  - step: 6b
    text: The PIDF has the MCVideo client ID.
    about: ["@id"]
  - step: 6c
    text: No alias in the PIDF has a status or an expires attribute.
  - step: 6d
    text: To take over an alias that it was told it could, the client sets <take-over> to true.
  - step: 6e
    text: Each PUBLISH has a <p-id-fa> of its own.
readings:
  - steps: [refresh]
    defect: The clause does not say how near the expiry the client refreshes an alias.
    reading: It may do so at any time up to a minute after the expiry, which allows for the client's clock.
  - steps: [5, 6a]
    defect: Steps 5 and 6a do not say whether aliases that are active already, or are being deactivated, are listed.
    reading: mcvet sends all that are to stay active, and accepts any list that has those being activated.
  - steps: [6b, 6-form]
    defect: Step 6b leaves the place of the client ID to 20.3.1.
    reading: It is a tuple's id. Elsewhere in the PIDF, it is a warning.
  - steps: [6c, 6-form]
    defect: Step 6c writes <functionalalias>.
    reading: It is <functionalAlias>, as in 8.3.1.2. The other spelling is a warning.
  - steps: [6d]
    defect: Step 6d names no parent for <take-over>.
    reading: mcvet sends it in <status>, and accepts it anywhere.
