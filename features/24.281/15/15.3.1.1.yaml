clause: 24.281/15.3.1.1
title: The participating function originates on-demand ambient viewing
role: participating
carried-out: "15"
requirements:
  - step: "1"
    level: may
    text: The function refuses a call with 500 when it lacks resources, and then goes no further.
    excluded: Congestion cannot be brought about from outside. A 500 makes a scenario inconclusive.
  - step: "2"
    text: The caller is the user who is bound to the identity in P-Asserted-Identity, and that user's rights apply.
  - step: "3"
    refusal: { status: 404, warning: 141 }
    text: A caller with no binding gets 404 with warning 141, and nothing is sent on.
  - step: 4a
    refusal: { status: 403, warning: 154 }
    text: Remotely initiated viewing without the right to it gets 403 with warning 154, and nothing is sent on.
  - step: 4b
    refusal: { status: 403, warning: 154 }
    text: Locally initiated viewing without the right to it gets 403 with warning 154, and nothing is sent on.
  - step: "5"
    refusal: { status: 404, warning: 142 }
    text: A caller with no controlling function for ambient viewing gets 404 with warning 142, and nothing is sent on.
  - step: "6"
    refusal: { status: 403, warning: 145 }
    text: A request with no resource list, or with several users in it, gets 403 with warning 145, and nothing is sent on.
  - step: "7"
    refusal: { status: 403, warning: 107 }
    text: A user who may not make private calls gets 403 with warning 107, and nothing is sent on.
  - step: "8"
    refusal: { status: 403, warning: 144 }
    text: A call to a user outside the caller's list gets 403 with warning 144, unless the caller may call anyone.
  - step: "9"
    refusal: { status: 488 }
    text: An offer without the MCVideo video codec gets 488.
  - step: "10"
    text: The onward INVITE is made as clause 6.3.2.1.3 says.
  - step: "11"
    text: The onward Request-URI is the controlling function's identity.
  - step: "12"
    text: <mcvideo-calling-user-id> is set to the caller's MCVideo ID.
  - step: "13"
    text: The onward INVITE has Priv-Answer-Mode with the value Auto, whatever the client sent.
  - step: "14"
    text: The onward INVITE has an SDP offer that is based on the caller's.
  - step: "15"
    text: The INVITE is sent on.
readings:
  - steps: [5, 11]
    defect: Step 5 finds the controlling function for ambient viewing, but step 11 addresses the one for private calls.
    reading: mcvet sends to the first, and accepts both.
