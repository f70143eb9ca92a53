clause: 24.281/9.2.4.2.1
title: The client asks to change another user's selected group
role: client
requirements:
  - step: 1a
    level: should
    text: A user whose profile does not list the target for remote group selection is told so.
  - step: 1b
    text: For such a user, the client sends nothing.
  - step: 1A-a
    level: should
    text: A user who names a group for preconfigured use only is told that it cannot be used.
  - step: 1A-b
    text: For such a group, the client sends nothing.
  - step: 2a
    text: P-Preferred-Service is the MCVideo ICSI.
  - step: 2b
    text: An Accept-Contact has the MCVideo ICSI, with require and explicit.
  - step: 2c
    level: may
    text: The MESSAGE can name one of the user's public identities in P-Preferred-Identity.
  - step: 2d-i
    text: The element <mcvideo-request-uri> is the group to select.
  - step: 2d-ii
    text: The request type is group-selection-change-request.
  - step: 2e
    text: A resource list names the target user.
  - step: 2e-disposition
    text: That list has the disposition recipient-list (RFC 5366).
  - step: "3"
    text: The Request-URI is the identity of the user's participating function.
  - step: "4"
    text: The client sends the MESSAGE.
  - step: on-failure
    level: should
    text: When the MESSAGE is refused, the user is told that the change failed.
  - step: on-response.1
    text: The client takes the outcome from <selected-group-change-outcome> in the target's response.
    about: [shown, not shown]
  - step: on-response.2
    level: should
    text: The user is told that outcome.
readings:
  - steps: [1a, 1b]
    defect: Step 1 has two lists lettered a and b.
    reading: The requirements 1a and 1b are the actions.
