clause: 24.281/9.2.2.4.1.1
title: The controlling function takes a user into a chat call
role: controlling
second-hand: true
carried-out: answer
requirements:
  - step: tags
    refusal: { status: 403 }
    text: An INVITE whose Accept-Contact lacks either MCVideo feature tag, or whose Contact has isfocus, gets 403 before any other check.
  - step: 2A
    refusal: { status: 403, warning: 167 }
    text: An INVITE for a group that is for preconfigured use only gets 403 with warning 167, whoever sends it.
  - step: "5"
    refusal: { status: 403, warning: 120 }
    text: An INVITE from a member who cannot be affiliated implicitly gets 403 with warning 120.
    excluded: Only the function's own records make a member ineligible, and a user who is no member gets warning 116 first.
  - step: "6"
    text: The 403 to an unauthorised emergency call has <emergency-ind> false and <alert-ind> false.
  - step: "7"
    text: The 403 to an unauthorised imminent peril call has <imminentperil-ind> false.
  - step: "8"
    refusal: { status: 403 }
    text: An INVITE with a raised Resource-Priority gets 403 if it has no indicator for that priority and the group is not in that state.
  - step: media
    refusal: { status: 488 }
    text: A member's INVITE that offers no MCVideo codec gets 488.
  - step: full
    refusal: { status: 486, warning: 122 }
    text: An INVITE for a call that has its largest number of participants gets 486 with warning 122.
  - step: "12"
    text: A member who joins is affiliated implicitly, and so gets the MESSAGE of a later alert.
    about: [memory, sent MESSAGE]
  - step: 12-refused
    text: A member whose INVITE is refused is not affiliated, and gets no such MESSAGE.
  - step: "13"
    text: For an emergency call, each affiliated member who has not joined gets an INVITE with <emergency-ind> true.
  - step: 13-joined
    text: Each member who has joined gets a re-INVITE with <emergency-ind> true instead.
  - step: 13a
    text: A user who joins a call in an emergency without the emergency Resource-Priority gets it in an UPDATE or a re-INVITE.
    about: [Resource-Priority]
  - step: "14"
    text: For an imminent peril call, each affiliated member who has not joined gets an INVITE with <imminentperil-ind> true.
  - step: answer
    basis: essential
    text: A member's INVITE that passes the checks gets 200.
  - step: alone
    text: Neither an ordinary INVITE nor the end of an emergency causes an INVITE to a member who has not joined.
    about: [unsent INVITE]
  - step: focus
    text: The Contact of the 200 to a chat call has isfocus.
  - step: contact
    text: That Contact has both MCVideo feature tags.
  - step: timer
    text: The 200 has Require with the timer option, if the caller supports it.
  - step: expires
    level: should
    text: The 200 has Session-Expires.
  - step: tdialog
    text: Its Supported lists the tdialog option.
readings:
  - steps: [13a]
    defect: The sources correct the priority by an UPDATE before the 200, and give its steps only for MCPTT.
    reading: The simulator sends a re-INVITE after the 200. Either is accepted.
