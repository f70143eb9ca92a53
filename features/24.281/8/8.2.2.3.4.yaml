clause: 24.281/8.2.2.3.4
title: The group's owner tells how an affiliation stands
role: controlling
second-hand: true
carried-out: accept
requirements:
  - step: interval
    text: A SUBSCRIBE whose Expires is absent, or neither 0 nor 4294967295, gets 423 with that number in Min-Expires.
  - step: member
    refusal: { status: 403 }
    text: A SUBSCRIBE for an unknown group, or for a user who is not a member, gets 403.
  - step: accept
    basis: essential
    text: Any other SUBSCRIBE gets 2xx.
    about: ["200"]
  - step: expires
    basis: text
    text: The 2xx has Expires (RFC 6665 4.2.1.1).
  - step: notify
    basis: text
    text: A NOTIFY with the Event presence follows each SUBSCRIBE that is accepted (RFC 6665 4.2.1.2).
  - step: state
    basis: essential
    text: The NOTIFY has an <affiliation> while the user is affiliated, and none otherwise.
  - step: parties
    text: The PIDF of the NOTIFY has the group as its entity, and the user as the id of its <tuple>.
    about: ["@entity", "@id"]
  - step: expiry
    text: Each <affiliation> in the NOTIFY has an expires attribute.
  - step: change
    text: A NOTIFY tells the subscriber of each change of that affiliation.
    about: [sent NOTIFY, <affiliation>]
  - step: end
    basis: text
    text: After Expires 0, the Subscription-State of the NOTIFY is terminated, and no NOTIFY follows it (RFC 6665 4.2.1.4, 4.4.3).
