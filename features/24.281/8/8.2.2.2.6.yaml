clause: 24.281/8.2.2.2.6
title: The participating function passes an affiliation to the group's owner
role: participating
second-hand: true
requirements:
  - step: publish
    basis: essential
    text: The function sends the owner a PUBLISH for each group that the user joins.
  - step: address
    basis: essential
    text: The Request-URI of the PUBLISH is the identity of the group's controlling function.
  - step: event
    basis: essential
    text: The PUBLISH has the Event presence.
  - step: service
    text: The PUBLISH has the MCVideo ICSI in P-Asserted-Service.
  - step: identity
    text: The PUBLISH has the function's own identity in P-Asserted-Identity.
  - step: parties
    text: The PUBLISH has the group in <mcvideo-request-uri> and the user in <mcvideo-calling-user-id>.
  - step: agree
    text: The entity and the <tuple> of its PIDF name that same group and user.
    about: ["@entity", "@id"]
  - step: expires
    text: Expires is 4294967295 to affiliate, and 0 when the PIDF lists no client.
  - step: p-id
    text: The PIDF has a <p-id>.
  - step: no-expiry
    text: No <affiliation> in the PIDF has an expires attribute.
  - step: leave
    basis: essential
    text: The function sends the owner a PUBLISH with Expires 0 for a group that the user leaves.
  - step: refused
    basis: essential
    text: No NOTIFY gives a group the status affiliated before its owner has accepted the PUBLISH.
    about: ["@status"]
  - step: dropped
    text: A NOTIFY tells the client that a group whose owner refuses the PUBLISH is dropped.
    about: [sent NOTIFY, <affiliation>]
  - step: refresh
    text: The function sends the PUBLISH again before the owner's expiry.
    excluded: The sources do not say which expiry counts, or when the PUBLISH is due.
