clause: 24.281/22.3.2.2.1
title: The participating function originates an ad hoc group call over a pre-established session
role: participating
carried-out: "17"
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
    refusal: { status: 403, warning: 184 }
    text: A user whom local policy bars from ad hoc calls gets 403 with warning 184.
  - step: "5"
    refusal: { status: 486, warning: 103 }
    text: A call beyond the user's limit of simultaneous group calls gets 486 with warning 103.
  - step: "6"
    text: The function finds the controlling function for the caller's ad hoc calls.
  - step: "7"
    refusal: { status: 404, warning: 142 }
    text: If it finds none, the caller gets 404 with warning 142, and nothing is sent on.
  - step: "8"
    refusal: { status: 403, warning: 185 }
    text: A user whose profile allows no ad hoc calls gets 403 with warning 185, and nothing is sent on.
  - step: "9"
    text: A REFER that asks for no implicit subscription gets none, and its 200 says so in Refer-Sub.
  - step: "10"
    text: A REFER whose call succeeds is answered with 200.
  - step: "11"
    text: That answer waits for the response to the INVITE.
  - step: "12"
    basis: essential
    text: The INVITE names the caller and whom to call, is for the kind of call and the priority that were asked for, and has an SDP offer.
  - step: 12-form
    basis: second-hand
    text: The INVITE keeps the rest of the client's request, asserts an identity, supports the timer and is marked as MCVideo (clause 6.3.2.1.4).
  - step: 12a
    text: After an alert, the listed group goes into <mcvideo-request-uri>, and the INVITE has no resource list.
  - step: "13"
    text: The INVITE's Request-URI is the controlling function's identity.
  - step: 14a
    text: Answer-Mode is not passed on.
  - step: 14b
    text: Priv-Answer-Mode is not passed on.
  - step: "15"
    text: The REFER's Resource-Priority is passed on.
  - step: "16"
    basis: second-hand
    text: If the REFER counts as an implicit request to transmit (clause 6.4), the client's location report is passed on.
  - step: 16-stored
    basis: second-hand
    text: Without such a report, the function adds the location that the client has just reported.
  - step: "17"
    text: The INVITE is sent.
  - step: on-1xx
    text: Provisional responses to the INVITE are not passed back.
  - step: on-200.1
    text: On 200, the function connects the call in the media plane.
    excluded: The media plane is TS 24.581, which mcvet does not test.
  - step: on-200.2
    text: The 200 to the REFER carries the mcvideo-info of the 200 to the INVITE.
  - step: on-200.3
    text: That 200 is sent to the client.
  - step: on-error.1
    text: On a refusal, the function makes a refusal of the REFER.
  - step: on-error.1-status
    basis: second-hand
    text: That refusal has the status that the INVITE got, which the clause does not spell out.
  - step: on-error.2
    text: That refusal is sent to the client.
readings:
  - steps: [on-error.1, on-error.1-status]
    defect: On a refusal, the clause makes a response for the client without giving its status.
    reading: mcvet sends the status that it received, and accepts any refusal. Another status is a warning.
  - steps: [5]
    defect: Step 5 refuses when the limit "has been exceeded", with a warning that says it is reached.
    reading: The call that would exceed the limit is refused.
  - steps: [11, 10.2.2.3.1.2/13]
    defect: 22.3.2.2.1 answers the REFER when the INVITE has ended, and 10.2.2.3.1.2 answers it at once.
    reading: Each clause is followed to the letter.
  - steps: [11]
    defect: Step 11 holds the answer to a REFER until an INVITE ends, which may outlast the REFER's transaction.
    reading: The simulated function ends a call that is accepted too late.
  - steps: [16]
    defect: Step 16 leaves it to clause 6.4 whether a REFER is an implicit request to transmit.
    reading: It is one if its SDP has mc_implicit_request. A breach is a warning.
  - steps: [16-stored]
    defect: Step 16 does not say when the function has a location "available".
    reading: It has one when it has just accepted a report. Leaving that out is a warning.
  - steps: [on-200.1]
    defect: Step 1 on a 200 cites MCPTT's media plane, TS 24.380.
    reading: It means TS 24.581.
