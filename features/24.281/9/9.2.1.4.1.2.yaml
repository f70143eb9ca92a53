clause: 24.281/9.2.1.4.1.2
title: The controlling function invites a non-controlling function
role: controlling
requirements:
  - step: "1"
    basis: second-hand
    text: The INVITE has what every INVITE of a controlling function has, such as the MCVideo tags, the service and a session timer.
  - step: 1-caller
    basis: essential
    text: The INVITE names the caller, as does that to a user who was handed over.
  - step: 1-focus
    text: Its Contact has isfocus, by which the non-controlling function recognises it (6.3.1.1).
  - step: "2"
    text: The Request-URI is the identity of the non-controlling function that serves the constituent group.
  - step: "3"
    text: P-Asserted-Identity is the controlling function's own identity.
  - step: 4a
    text: <mcvideo-request-uri> is the constituent group.
  - step: 4b
    text: <mcvideo-calling-group-id> is the group that the controlling function serves.
  - step: "5"
    text: Recv-Info names g.3gpp.mcvideo-transmission-request.
  - step: 6a-i
    basis: second-hand
    text: Where the group's GKTP document has <MKFC-GKTPs>, an I_MESSAGE is made anew for each <GKTP> in it.
  - step: 6a-ii
    text: Each I_MESSAGE that could be made goes in a <GKTP> of <MKFC-GKTPs> in the INVITE's mcvideo-info.
  - step: "7"
    text: The INVITE has an SDP offer that is based on the caller's.
  - step: "8"
    text: The INVITE is sent, and its answer is acknowledged.
  - step: on-403
    level: should
    text: Only a 403 with warning 128, P-Refused-URI-List and a resource list makes the function invite the listed users.
    about: [unsent INVITE]
  - step: on-403.1
    text: When the listed users would exceed the group's largest number of participants, no more than that number are invited.
  - step: on-403.2
    text: If local policy allows it, the listed users are invited to the call.
  - step: on-200.1
    text: The function brings the non-controlling function into the media plane.
    excluded: The media plane of TS 24.581 is not signalling.
  - step: on-200.2
    text: If an invited client has subscribed to the conference event package, the function subscribes to it at the non-controlling function.
readings:
  - steps: [on-403]
    defect: The clause says after which 403 the listed users are invited, but does not forbid it after another refusal.
    reading: Inviting them after another refusal is a warning.
  - steps: [on-403.1]
    defect: Step 1 on a 403 does not say whether the limit counts those already in the call.
    reading: It does. Counting only the listed users is accepted too.
  - steps: [on-403.2]
    defect: Step 2 on a 403 invites users "as specified in this clause", which is about inviting a non-controlling function.
    reading: Each gets a member's ordinary INVITE, which names the temporary or the constituent group. If local policy invites none, the scenario is not applicable.
