clause: 24.281/10.2.2.3.2
title: The participating function brings a private call to the called user
role: participating
second-hand: true
carried-out: invited
requirements:
  - step: "1"
    level: may
    text: A function that is short of resources answers 500.
    excluded: Nothing that mcvet can do makes a function short of resources.
  - step: "2"
    refusal: { status: 403, warning: 104 }
    text: An INVITE whose Contact lacks isfocus gets 403 with warning 104, and no INVITE goes to the client.
  - step: "3"
    refusal: { status: 480, warning: 146 }
    text: A call to a user whose client has published no answer mode gets 480 with warning 146, and no INVITE goes to the client.
  - step: "5"
    refusal: { status: 404 }
    text: A call to a user with no binding gets 404, or the 480 of step 3, as that user has no settings either.
  - step: 5-refused
    basis: essential
    text: That call gets a refusal, and no INVITE goes to anybody.
  - step: "6"
    text: A call to a user who may take part in no private call gets 403 with warning 127.
  - step: 6-refused
    basis: essential
    refusal: { status: 403, warning: 127 }
    text: That call gets a refusal, and no INVITE goes to the client.
  - step: 6A
    text: A caller who is not on the called user's list gets 403 with warning 159, unless that user may be called by anybody.
  - step: 6A-refused
    refusal: { status: 403, warning: 159 }
    text: That call gets a refusal, and no INVITE goes to the client.
  - step: 6A-disguised
    basis: essential
    text: A function that keeps to the list gives a refusal, and sends no INVITE, when a caller only resembles or claims to be a listed one.
  - step: invited
    basis: essential
    text: Otherwise an INVITE goes to the called user's client.
  - step: content
    basis: essential
    text: That INVITE keeps the video of the SDP offer, <session-type>, <mcvideo-calling-user-id>, <emergency-ind> and <alert-ind>.
  - step: key
    basis: essential
    text: That INVITE keeps the I_MESSAGE in the key-mgmt attribute of the SDP offer.
  - step: priority
    text: That INVITE keeps Resource-Priority.
  - step: focus
    text: The Contact of that INVITE has isfocus.
  - step: on-200
    basis: essential
    text: The client's 200 is passed back as a 200.
  - step: on-200-early
    text: No 200 goes to the controlling function before the client has sent its own.
    about: [unsent 200]
  - step: on-refusal
    basis: essential
    text: The client's refusal is passed back as a refusal.
  - step: on-refusal-kept
    text: That refusal keeps its status, such as 480, and its warning, such as 110.
  - step: crossed
    basis: essential
    text: If the client's 200 crosses the CANCEL of a call that has been given up, the client gets a BYE.
readings:
  - steps: ["3", "5"]
    defect: The answer mode is looked for before the binding, so a user with no binding fails both checks.
    reading: The simulator answers 404. Both 404 and 480 pass.
  - steps: [6A, 6A-refused]
    defect: Release 16 has no list of allowed callers.
    reading: Tested unless the test bed lacks incoming-call-list or the release is 16 or earlier. A function that ignores the list gets a warning, and one that keeps to it but can be deceived fails.
