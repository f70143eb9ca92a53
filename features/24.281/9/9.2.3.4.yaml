clause: 24.281/9.2.3.4
title: The controlling function tells subscribers who is in a group call
role: controlling
second-hand: true
carried-out: accept
requirements:
  - step: outsider
    text: A SUBSCRIBE from a user who is not in the call gets no 2xx, and no NOTIFY.
    about: [refusal, unsent NOTIFY]
  - step: broadcast
    refusal: { status: 480, warning: 105 }
    text: A SUBSCRIBE to a broadcast call gets 480 with warning 105.
  - step: hidden
    basis: essential
    text: A SUBSCRIBE gets no 2xx and no NOTIFY if the group does not allow the conference state.
    about: [refusal, unsent NOTIFY]
  - step: hidden-status
    refusal: { status: 403, warning: 138 }
    text: That refusal is 403 with warning 138.
  - step: accept
    basis: essential
    text: Any other participant's SUBSCRIBE gets 2xx.
    about: ["200"]
  - step: expires
    basis: text
    text: The 2xx has Expires (RFC 6665 4.2.1.1).
  - step: users
    basis: essential
    text: The NOTIFY that follows has a <user> for each participant in that call, and shows nobody else as connected.
  - step: join
    text: A NOTIFY with the new <user> reaches each subscriber when somebody joins.
  - step: leave
    text: A NOTIFY tells each subscriber that a <user> has left.
  - step: event
    basis: text
    text: The NOTIFY has the Event conference (RFC 6665 8.2.1).
  - step: identity
    text: The NOTIFY has the controlling function's identity in P-Asserted-Identity.
  - step: service
    text: The NOTIFY has the MCVideo ICSI in P-Preferred-Service.
  - step: info
    text: The NOTIFY has the group in <mcvideo-calling-group-id> and the subscriber in <mcvideo-request-uri>.
  - step: entity
    text: The entity of <conference-info> is the group.
  - step: endpoint
    text: Each <user> has an <endpoint> with an entity and a <status> of RFC 4575.
  - step: alias
    level: may
    text: A <user> has the functional alias that is bound to the group.
    excluded: No source gives the element's namespace or place.
  - step: end
    basis: text
    text: A SUBSCRIBE with Expires 0 gets 2xx and a NOTIFY whose Subscription-State is terminated, and no NOTIFY follows that (RFC 6665 4.2.1.4, 4.4.3).
  - step: call
    basis: essential
    text: The function sends no BYE because a subscription has ended.
readings:
  - steps: [users, join, leave]
    defect: The sources do not say whether a NOTIFY has the whole state.
    reading: Whole and partial documents both pass. A user who has left may be deleted, left out or shown as disconnected.
