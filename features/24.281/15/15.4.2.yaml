clause: 24.281/15.4.2
title: The controlling function takes an ambient viewing call
role: controlling
carried-out: "7"
requirements:
  - step: "1"
    refusal: { status: 404 }
    text: A call to an identity that is not allocated for ambient viewing is refused, and nobody is invited.
  - step: 1-status
    basis: second-hand
    text: That refusal is a 404.
  - step: "2"
    refusal: { status: 403 }
    text: The user in <mcvideo-calling-user-id> is authorised by local policy.
  - step: "3"
    refusal: { status: 403 }
    text: A caller who is not authorised gets 403 with a warning, and nobody is invited.
    about: [local-policy]
  - step: 3-warning
    basis: second-hand
    text: That warning is 100.
  - step: "4"
    refusal: { status: 488 }
    text: An offer with no acceptable stream gets 488, and nobody is invited.
  - step: "5"
    text: The function does what clause 6.3.3.2.2 asks on receiving an INVITE.
    excluded: That clause is not at hand, and nothing is known that it would put on the wire at this point.
  - step: "6"
    text: Each call gets a session identity of its own.
  - step: "7"
    text: The listed user is invited.
  - step: 7-content
    basis: essential
    text: The INVITE names the caller, and keeps the video, the session type and the type of ambient viewing.
  - step: on-success.1
    text: When the user accepts, the function makes a 200 of its own for the caller.
  - step: on-success.1-content
    basis: second-hand
    text: That 200 comes from a focus, requires the session timer and lists the options for REFER.
  - step: on-success.2
    text: That 200 answers the SDP offer.
  - step: on-success.3
    text: That 200 says in Feature-Caps that the caller may release the call, whichever type it is.
  - step: on-success.4
    text: The function sets up the media plane.
    excluded: The media plane is TS 24.581, which mcvet does not test.
  - step: on-success.5
    text: That 200 is sent.
  - step: on-success.6
    text: In a remotely initiated call, the function remembers that type, and that the caller views the invited user.
    excluded: Only the media plane and procedures that are not at hand depend on it.
  - step: on-success.7
    text: In a locally initiated call, the function remembers that type, and that the invited user views the caller.
    excluded: Only the media plane and procedures that are not at hand depend on it.
  - step: on-failure
    text: When the invitation fails, the caller gets 480.
  - step: other
    text: Any other response without SDP is passed back with its bodies.
readings:
  - steps: [on-failure, other]
    defect: By the last two paragraphs, a failed invitation gives 480, and "any other" response is passed back.
    reading: Every final failure gives 480, and provisional responses are passed back.
  - steps: [on-success.3]
    defect: Step 3 on success adds Feature-Caps, but nothing in 15.3.1.1 has the participating function pass it on.
    reading: It is checked at a controlling function only.
