clause: 24.281/6.3.5.2
title: The controlling function checks a call against the group document
role: controlling
second-hand: true
carried-out: passed
requirements:
  - step: unknown
    refusal: { status: 404, warning: 113 }
    text: An INVITE for a group that has no document gets 404 with warning 113.
  - step: unavailable
    text: If the group document cannot be fetched, the INVITE gets that failure's status with warning 114.
    excluded: The document comes from a group management server, whose failure mcvet cannot bring about.
  - step: disabled
    refusal: { status: 403, warning: 115 }
    text: An INVITE for a disabled group gets 403 with warning 115, whoever sends it.
  - step: member
    refusal: { status: 403, warning: 116 }
    text: An INVITE from a user whom the document does not list gets 403 with warning 116, whatever its session type.
  - step: outsider
    basis: essential
    text: An INVITE from a user who is not a member of the group gets no 200, and no member gets an INVITE for it.
  - step: prearranged
    refusal: { status: 404, warning: 117 }
    text: An INVITE for a chat call on a prearranged group gets 404 with warning 117.
  - step: chat
    refusal: { status: 404, warning: 118 }
    text: An INVITE for a prearranged call on a chat group gets 404 with warning 118.
  - step: passed
    text: A member's INVITE of the right session type passes these checks, and gets 200.
