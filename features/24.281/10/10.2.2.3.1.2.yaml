clause: 24.281/10.2.2.3.1.2
title: The participating function originates a private call over a pre-established session
role: participating
carried-out: "18"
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
  - step: 5a
    refusal: { status: 403, warning: 145 }
    text: A REFER that asks for a private call to several users gets 403 with warning 145, and nothing is sent on.
  - step: 6a
    refusal: { status: 403, warning: 145 }
    text: A single entry with a session type that no procedure takes gets 403 with warning 145, and nothing is sent on.
  - step: 6b
    text: A single entry with the session type "private" is handled as a private call.
  - step: 7a
    text: The function finds the controlling function for the caller's private calls.
  - step: "8"
    refusal: { status: 404, warning: 142 }
    text: If it finds none, the caller gets 404 with warning 142, and nothing is sent on.
  - step: "9"
    refusal: { status: 403, warning: 107 }
    text: A user who may not make private calls gets 403 with warning 107.
  - step: 10a
    refusal: { status: 403, warning: 125 }
    text: Automatic commencement without the right to it gets 403 with warning 125, and nothing is sent on.
  - step: 10b
    refusal: { status: 403, warning: 126 }
    text: Manual commencement without the right to it gets 403 with warning 126, and nothing is sent on.
  - step: 10c
    refusal: { status: 403, warning: 143 }
    text: Forcing an automatic answer without the right to it gets 403 with warning 143, and nothing is sent on.
  - step: 10d
    refusal: { status: 403, warning: 144 }
    text: A call to a user outside the caller's list gets 403 with warning 144, unless the caller may call anyone.
  - step: 10A
    refusal: { status: 403, warning: 171 }
    text: A call from an alias to an alias outside its allowed list gets 403 with warning 171, and nothing is sent on.
  - step: "11"
    text: A REFER that asks for no implicit subscription gets none, and its 200 says so in Refer-Sub.
  - step: "12"
    text: A REFER that passes the checks is answered with 200.
  - step: "13"
    text: That 200 goes to the client without waiting for the call's outcome.
  - step: "14"
    basis: essential
    text: The INVITE names both users, is for the kind of call and the priority that were asked for, and has an SDP offer.
  - step: 14-form
    basis: second-hand
    text: The INVITE keeps the rest of the client's request, asserts an identity, supports the timer and is marked as MCVideo (clause 6.3.2.1.4).
  - step: 14a
    text: When the called user is on the caller's list, the INVITE's session type is "private".
  - step: 14b
    text: When the caller has a list, the INVITE's resource list holds only users who are on it.
  - step: "15"
    text: The INVITE's Request-URI is the controlling function's identity.
  - step: 16a
    text: An escaped Priv-Answer-Mode with the value Manual is passed on.
  - step: 16b
    text: With the right to force an answer, an escaped Priv-Answer-Mode with the value Auto is passed on.
  - step: 16c
    text: Unless the answer is forced, an escaped Answer-Mode is passed on.
  - step: "17"
    text: The REFER's Resource-Priority is passed on.
  - step: 17a
    text: The caller's functional alias is passed on if it is active, and removed if it is not.
  - step: "18"
    text: The INVITE is sent.
  - step: on-1xx
    text: Provisional responses to the INVITE are not passed back.
  - step: on-200
    text: On 200, the function connects the call in the media plane.
    excluded: The media plane is TS 24.581, which mcvet does not test.
  - step: on-error
    text: On a refusal, the function tells the client in the media plane.
    excluded: The media plane is TS 24.581, which mcvet does not test.
readings:
  - steps: [1, 9, 10c, 10d, 15.3.1.4/1, 15.3.1.4/10, 15.3.1.4/11, 22.3.2.2.1/14a, 22.3.2.2.1/14b]
    defect: 10.2.2.3.1.2 steps 1, 9, 10c and 10d, 15.3.1.4 steps 1, 10 and 11, and 22.3.2.2.1 step 14 speak of an incoming INVITE.
    reading: They mean the REFER, and the request that is escaped in it.
  - steps: [6a, 15.3.1.4/6]
    defect: 10.2.2.3.1.2 step 6a and 15.3.1.4 step 6 refuse every other session type, though each clause is entered only for its own, and other clauses take the others.
    reading: A session type that no procedure takes gets 403 with warning 145.
  - steps: [9, 15.3.1.4/10, 22.3.2.2.1/4]
    defect: 10.2.2.3.1.2 step 9, 15.3.1.4 step 10 and 22.3.2.2.1 step 4 refuse without saying that the remaining steps are skipped.
    reading: Nothing is sent on.
  - steps: [14, 14-form, 15.3.1.4/16, 15.3.1.4/16-form, 22.3.2.2.1/12, 22.3.2.2.1/12-form]
    defect: 10.2.2.3.1.2 step 14, 15.3.1.4 step 16 and 22.3.2.2.1 step 12 make the INVITE by clause 6.3.2.1.4 or by "clause X2", which is yet to be written.
    reading: It is made as in 6.3.2.1.3, from the escaped request. Another party, kind of call or priority indicator fails, as does a missing offer. Any other breach is a warning.
  - steps: [on-1xx, 15.3.1.4/on-1xx]
    defect: 10.2.2.3.1.2 and 15.3.1.4 discard a provisional response, but do not say what else the client may be sent meanwhile.
    reading: It may get no 1xx and no NOTIFY. A re-INVITE or UPDATE in the pre-established session is accepted.
  - steps: [22.3.3.2.1/answer, 22.3.4.2.1/procedure]
    defect: 10.2.2.3.1.2, 15.3.1.4 and 22.3.2.2.1 do not say how the client learns the session identity with which it leaves or rejoins.
    reading: It learns it from a Contact with isfocus in the 200 to the REFER, or in a re-INVITE. Without one, the scenarios that need it are inconclusive.
