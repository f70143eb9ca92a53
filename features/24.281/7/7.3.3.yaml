clause: 24.281/7.3.3
title: The server authorises a user by a PUBLISH
role: participating
second-hand: true
carried-out: accepted
requirements:
  - step: limit
    text: A PUBLISH from one client more than the profile's user-max-simultaneous-authorizations gets no 200.
  - step: limit-warning
    refusal: { status: 486, warning: 166 }
    text: A PUBLISH from a client beyond that limit gets 486 with warning 166.
  - step: service-limit
    text: If the profile sets no limit, the service's max-simultaneous-authorizations applies.
    excluded: The test bed sets the limit only in a profile.
  - step: token
    basis: essential
    text: A PUBLISH with a bad token gets no 200, and nor does the INVITE of a user who has no other binding.
  - step: token-warning
    refusal: { status: 403, warning: 101 }
    text: A PUBLISH with a bad token gets 403 with warning 101.
  - step: stranger
    text: A PUBLISH for a user whom the system does not know gets no 200.
  - step: accepted
    text: A PUBLISH with a good token gets 200.
  - step: binding
    basis: essential
    text: A good token binds the user to the asserted public identity, so that the user's INVITE gets 200.
  - step: etag
    basis: text
    text: The 200 to the PUBLISH has a SIP-ETag (RFC 3903 6).
  - step: expires
    basis: text
    text: The 200 to the PUBLISH has an Expires, which is no longer than the request's (RFC 3903 6).
  - step: devices
    text: The 200 to the PUBLISH has multiple-devices-ind true if the user now has several bindings, and not otherwise.
  - step: others
    text: The user's other clients keep their bindings and settings, so that a NOTIFY of the settings has an entity for each.
  - step: lifetime
    basis: text
    text: A publication that has run out is gone, so that a PUBLISH with its SIP-If-Match gets no 200 (RFC 3903 6).
  - step: refresh
    text: A refresh of the publication keeps the binding, so that the user's INVITE still gets 200.
  - step: affiliation
    text: The user is affiliated to the profile's ImplicitAffiliations, by a PUBLISH to the controlling function.
readings:
  - steps: [limit, limit-warning]
    defect: Only one source, for Release 19, has a limit on a user's clients.
    reading: An earlier release may have none, so a server that takes one client more gets a warning.
