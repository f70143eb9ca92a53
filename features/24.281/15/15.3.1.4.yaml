clause: 24.281/15.3.1.4
title: The participating function originates ambient viewing over a pre-established session
role: participating
carried-out: "19"
requirements:
  - step: "1"
    level: may
    text: The function refuses a call with 500 when it lacks resources, and then goes no further.
    excluded: Congestion cannot be brought about from outside. A 500 makes a scenario inconclusive.
  - step: "2"
    text: The caller is the user who is bound to the identity in the REFER's P-Asserted-Identity.
  - step: "3"
    refusal: { status: 404, warning: 141 }
    text: A caller with no binding gets 404 with warning 141, and nothing is sent on.
  - step: "4"
    refusal: { status: 403, warning: 145 }
    text: A REFER whose Refer-To leads to no resource list gets 403 with warning 145, and nothing is sent on.
  - step: "5"
    refusal: { status: 403, warning: 145 }
    text: A REFER that lists several users gets 403 with warning 145, and nothing is sent on.
  - step: "6"
    refusal: { status: 403, warning: 145 }
    text: A single entry with a session type that no procedure takes gets 403 with warning 145, and nothing is sent on.
  - step: 7a
    refusal: { status: 403, warning: 154 }
    text: Remotely initiated viewing without the right to it gets 403 with warning 154, and nothing is sent on.
  - step: 7b
    refusal: { status: 403, warning: 154 }
    text: Locally initiated viewing without the right to it gets 403 with warning 154, and nothing is sent on.
  - step: "8"
    text: The function finds the controlling function for the caller's ambient viewing.
  - step: "9"
    refusal: { status: 404, warning: 142 }
    text: If it finds none, the caller gets 404 with warning 142, and nothing is sent on.
  - step: "10"
    refusal: { status: 403, warning: 107 }
    text: A user who may not make private calls gets 403 with warning 107.
  - step: "11"
    refusal: { status: 403, warning: 144 }
    text: A call to a user outside the caller's list gets 403 with warning 144, unless the caller may call anyone.
  - step: "12"
    text: A REFER that asks for no implicit subscription gets none, and its 200 says so in Refer-Sub.
  - step: "13"
    text: A REFER that passes the checks is answered with 200.
  - step: "14"
    text: That 200 says in Feature-Caps that the caller may release the call.
  - step: "15"
    text: That 200 goes to the client without waiting for the call's outcome.
  - step: "16"
    basis: essential
    text: The INVITE names both users, is for the kind of call and the priority that were asked for, and has an SDP offer.
  - step: 16-form
    basis: second-hand
    text: The INVITE keeps the rest of the client's request, asserts an identity, supports the timer and is marked as MCVideo (clause 6.3.2.1.4).
  - step: "17"
    text: The INVITE has Priv-Answer-Mode with the value Auto.
  - step: "18"
    text: The INVITE's Request-URI is the controlling function's identity.
  - step: "19"
    text: The INVITE is sent.
  - step: on-1xx
    text: Provisional responses to the INVITE are not passed back.
  - step: on-200
    text: On 200, the function connects the call in the media plane.
    excluded: The media plane is TS 24.581, which mcvet does not test.
readings:
  - steps: [18]
    defect: Step 18 cites step 7 for the controlling function.
    reading: It means step 8.
