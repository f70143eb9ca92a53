clause: 24.281/8.2.2.2.3
title: The participating function takes a change of affiliations
role: participating
second-hand: true
carried-out: accept
requirements:
  - step: other-user
    basis: essential
    text: A PUBLISH about another user gets no 2xx and affiliates nobody, unless its sender may change the affiliations of others.
    about: [refusal, <affiliation>]
  - step: other-user-status
    refusal: { status: 403 }
    text: That refusal is 403, even if Expires is too brief as well.
  - step: for-another
    text: An authorised user's PUBLISH gets 200, and gives the status affiliated to the group of the user whom it names.
  - step: interval
    text: A PUBLISH whose Expires is absent, or neither 0 nor 4294967295, gets 423 with that number in Min-Expires.
  - step: accept
    basis: essential
    text: Any other PUBLISH gets 200.
  - step: at-once
    text: The 200 does not wait for the group's owner.
    about: ["200"]
  - step: expires
    basis: text
    text: The 200 has Expires (RFC 3903 6).
  - step: entity
    text: A PIDF whose entity is not the served user gets its 200, and no NOTIFY shows a change.
    about: [<affiliation>, "200"]
  - step: 14a-join
    basis: essential
    text: A group that the PIDF lists is affiliated in a NOTIFY once its owner agrees, and stays so while later ones list it.
    about: [<affiliation>, "@status"]
  - step: 14a-leave
    basis: essential
    text: A NOTIFY tells the client that a group which the PIDF no longer lists is dropped.
    about: [sent NOTIFY, <affiliation>]
  - step: 14c
    basis: essential
    text: No NOTIFY has an <affiliation> for more groups than the user's limit N2.
  - step: 14c-trim
    text: A PUBLISH with more groups than N2 gets 200, and the NOTIFY has an <affiliation> for N2 of them.
  - step: "15"
    basis: essential
    text: After a PUBLISH with Expires 0, every group is dropped from the NOTIFY.
    about: [<affiliation>]
  - step: p-id
    text: A NOTIFY has the <p-id> of the PUBLISH that caused it.
  - step: clients
    text: The limit N2 counts each group once over all the user's clients.
    excluded: The test bed gives each user one client.
readings:
  - steps: [other-user, for-another, 8.2.2.2.4/other-user, 8.2.2.2.4/for-another]
    defect: No source names the MCVideo right to act for another user.
    reading: mcvet provisions MCPTT's allow-request-to-affiliate-other-users and allow-request-affiliated-groups together, and takes their absence for a refusal.
