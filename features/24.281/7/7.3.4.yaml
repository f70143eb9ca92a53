clause: 24.281/7.3.4
title: The server takes a user's service settings
role: participating
second-hand: true
carried-out: accepted
requirements:
  - step: binding
    basis: essential
    text: A PUBLISH of settings gets no 200 unless its mcvideo-request-uri is bound to the asserted identity.
  - step: 4
    refusal: { status: 404 }
    text: A PUBLISH of settings without that binding gets 404.
  - step: accepted
    text: A PUBLISH that sets or refreshes the settings of a user who has a binding gets 200.
  - step: etag
    basis: text
    text: The 200 to the PUBLISH has a SIP-ETag (RFC 3903 6).
  - step: expires
    basis: text
    text: The 200 to the PUBLISH has an Expires, which is no longer than the request's (RFC 3903 6).
  - step: unknown-tag
    basis: text
    text: A PUBLISH whose SIP-If-Match names no publication gets no 200 (RFC 3903 6).
    about: [refusal]
  - step: unknown-tag-status
    text: A PUBLISH whose SIP-If-Match names no publication gets 412.
  - step: answer-mode
    text: The published answer-mode is kept for that user alone, and a NOTIFY of the settings gives it after a refresh too.
  - step: multiplexing
    text: The server notes whether the client supports multiplexing.
    excluded: It bears only on the media plane, and the server may choose never to use it.
  - step: profile
    text: The server uses the profile that selected-user-profile-index names.
    excluded: Each user of the cast has one profile.
readings:
  - steps: [unknown-tag, unknown-tag-status]
    defect: The binding is checked before RFC 3903 applies, but a refresh has no body that names the user.
    reading: A server may refuse it at either point, so another refusal than 412 is a warning.
