clause: 24.281/8.2.1.2
title: The client changes its affiliations
role: client
second-hand: true
requirements:
  - step: publish
    basis: essential
    text: The client sends a PUBLISH with a PIDF when its user joins or leaves a group.
  - step: address
    basis: essential
    text: The Request-URI of the PUBLISH is the participating function's identity.
  - step: event
    basis: essential
    text: The PUBLISH has the Event presence.
  - step: service
    text: The PUBLISH has the MCVideo ICSI in P-Preferred-Service.
  - step: user
    text: The PUBLISH has the user's MCVideo ID in <mcvideo-request-uri>.
  - step: groups
    basis: essential
    text: The PIDF has an <affiliation> for the group that the user joins and each that the user keeps, and none for a group that the user leaves.
  - step: no-other
    text: The PIDF has no <affiliation> for a group that the user has not asked for.
  - step: pending
    text: The PIDF keeps the <affiliation> of a group that the network has not yet confirmed.
    about: [<affiliation>]
  - step: expires
    text: Expires is 4294967295 while the user wants any group, and 0 once the user wants none.
  - step: no-status
    text: No <affiliation> in the PIDF has a status or an expires attribute.
  - step: p-id
    text: Each PUBLISH has a <p-id> of its own.
  - step: refresh
    text: The client sends the PUBLISH again when an affiliation is about to expire.
  - step: other-user
    level: may
    text: An authorised user's client sends the PUBLISH for another user.
    excluded: The upper tester has no action for it, and no source gives the client's steps.
readings:
  - steps: [expires, groups]
    defect: The sources differ on whether a PUBLISH with Expires 0 has a PIDF.
    reading: It may have any PIDF or none.
