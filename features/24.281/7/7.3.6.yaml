clause: 24.281/7.3.6
title: The server notifies a user of the service settings
role: participating
second-hand: true
carried-out: accepted
requirements:
  - step: own
    basis: essential
    text: A SUBSCRIBE for the settings of another user gets no 200, and no NOTIFY.
  - step: refusal
    refusal: { status: 403 }
    text: A SUBSCRIBE for the settings of another user gets 403.
  - step: accepted
    text: A SUBSCRIBE for the user's own settings gets 200.
  - step: notify
    basis: text
    text: An accepted SUBSCRIBE is followed by a NOTIFY whose Event is poc-settings (RFC 6665 4.2.1.2).
  - step: entity
    text: The NOTIFY's settings have an entity with the id, the answer-mode and the user-profile-index of each client.
  - step: change
    text: A change to the user's settings, and to nobody else's, brings a NOTIFY with the new answer-mode.
  - step: end
    basis: text
    text: >-
      A SUBSCRIBE with Expires 0 brings a NOTIFY whose Subscription-State is terminated, and no NOTIFY after that
      (RFC 6665 4.2.1.4, 4.4.3).
