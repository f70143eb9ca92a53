clause: 24.281/8.2.2.2.4
title: The participating function tells a client of its affiliations
role: participating
second-hand: true
carried-out: accept
requirements:
  - step: other-user
    basis: essential
    text: A SUBSCRIBE to another user's affiliations gets no 2xx and no NOTIFY, unless its sender may act for others.
    about: [refusal, unsent NOTIFY]
  - step: other-user-status
    refusal: { status: 403 }
    text: That refusal is 403.
  - step: for-another
    text: An authorised user's SUBSCRIBE gets 200, and a NOTIFY whose entity is the user whom it names.
  - step: accept
    basis: essential
    text: A SUBSCRIBE to the user's own affiliations gets 2xx.
    about: ["200"]
  - step: expires
    basis: text
    text: The 2xx has Expires (RFC 6665 4.2.1.1).
  - step: notify
    basis: text
    text: A NOTIFY with the Event presence follows each SUBSCRIBE that is accepted (RFC 6665 4.2.1.2).
  - step: state
    basis: essential
    text: The NOTIFY has an <affiliation> with the status affiliated for each group of that user's, and for no other user's.
  - step: end
    basis: text
    text: After Expires 0, the Subscription-State of the NOTIFY is terminated, and no NOTIFY follows it (RFC 6665 4.2.1.4, 4.4.3).
