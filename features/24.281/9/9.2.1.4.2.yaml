clause: 24.281/9.2.1.4.2
title: The controlling function takes a call on a prearranged group
role: controlling
second-hand: true
carried-out: answer
requirements:
  - step: media
    refusal: { status: 488 }
    text: An INVITE that offers no MCVideo codec gets 488, before any other check.
  - step: tags
    refusal: { status: 403 }
    text: An INVITE whose Accept-Contact lacks either MCVideo feature tag gets 403, before the group document is read.
  - step: "5"
    refusal: { status: 403, warning: 167 }
    text: A member's INVITE for a group that is for preconfigured use only gets 403 with warning 167.
  - step: "10"
    text: The 403 to an unauthorised emergency call has <emergency-ind> false and <alert-ind> false.
  - step: "11"
    text: The 403 to an unauthorised imminent peril call has <imminentperil-ind> false.
  - step: 13a
    refusal: { status: 403, warning: 120 }
    text: An ordinary INVITE from a member who is not affiliated gets 403 with warning 120, whether or not the call is running.
  - step: 13a-state
    text: That refusal affiliates nobody, so the member gets no INVITE for the next call.
    about: [unsent INVITE]
  - step: 13b
    refusal: { status: 403, warning: 119 }
    text: An INVITE that would start the call gets 403 with warning 119 if the group's rules do not let the user start one.
  - step: 13b-right
    basis: essential
    text: Such an INVITE gets no 200, and no member gets an INVITE for it.
    about: [refusal]
  - step: 13g
    basis: essential
    text: When a call starts, each other affiliated member gets an INVITE, as far as the group's limit allows.
    about: [sent INVITE]
  - step: 13g-only
    basis: essential
    text: The caller gets no INVITE, nor does a member who is not affiliated.
  - step: 13g-limit
    text: No more members get an INVITE than the group's largest number of participants, and the required members are among them.
  - step: 13g-warning
    text: If the limit has left members out, the 200 to the caller has warning 122.
  - step: 14b
    refusal: { status: 403, warning: 121 }
    text: An INVITE for a running call gets 403 with warning 121 if the group's rules do not let the user join one.
  - step: 14b-right
    basis: essential
    text: Such an INVITE gets no 200.
    about: [refusal]
  - step: full
    refusal: { status: 486, warning: 122 }
    text: An INVITE for a running call that has its largest number of participants gets 486 with warning 122.
  - step: join
    basis: essential
    text: Any other affiliated member's INVITE for a running call gets 200.
  - step: join-warning
    text: That 200 has warning 123, which the 200 to the user who starts the call has not.
  - step: join-only
    text: A member who joins causes no INVITE to the others.
    about: [unsent INVITE]
  - step: answer
    basis: essential
    text: Once the invited members have accepted, the caller gets 200.
  - step: implicit
    text: If the INVITE that starts the call asks to transmit, the SDP answer in its 200 has mc_implicit_request.
  - step: refuser
    text: The caller gets 200 although a member who is not required refuses, and no BYE or CANCEL goes to the others for it.
  - step: nobody
    text: If every invited member refuses, the caller gets a failure status.
    about: [refusal]
  - step: media-plane
    text: The function readies the media plane before it answers.
    excluded: The media plane of TS 24.581 is not signalling.
readings:
  - steps: [13g-limit]
    defect: The sources do not say whether a group's largest number of participants counts the caller.
    reading: It does. Inviting that many others is accepted too.
  - steps: [full]
    defect: Local policy may remove a participant of lower priority instead of refusing.
    reading: All members of the cast have the same priority, so the refusal is expected.
  - steps: [answer, refuser]
    defect: When the caller is answered depends on whether the function can buffer media.
    reading: The simulator answers after the first member. Any time up to the last member's answer is accepted.
