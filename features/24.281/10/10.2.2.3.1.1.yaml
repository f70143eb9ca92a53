clause: 24.281/10.2.2.3.1.1
title: The participating function originates an on-demand private call
role: participating
carried-out: "19"
requirements:
  - step: "1"
    level: may
    text: The function refuses a call for its Resource-Priority, and then goes no further.
    excluded: When to do so is the operator's policy, which a tester cannot set off.
  - step: "2"
    level: may
    text: The function refuses a call with 500 when it lacks resources, and then goes no further.
    excluded: Congestion cannot be brought about from outside. A 500 makes a scenario inconclusive.
  - step: "3"
    text: The caller is the user who is bound to the identity in P-Asserted-Identity.
  - step: "4"
    refusal: { status: 404, warning: 141 }
    text: A caller with no binding gets 404 with warning 141, and nothing is sent on.
  - step: "5"
    text: A request with the session type "private" is handled as a private call.
    about: ["<session-type>"]
  - step: "6"
    text: The function finds the controlling function for the caller's private calls.
  - step: "7"
    refusal: { status: 404, warning: 142 }
    text: If it finds none, the caller gets 404 with warning 142, and nothing is sent on.
  - step: "8"
    refusal: { status: 403, warning: 145 }
    text: A request with no resource list gets 403 with warning 145, and nothing is sent on.
  - step: "9"
    refusal: { status: 403, warning: 145 }
    text: A request that lists more than one user gets 403 with warning 145, and nothing is sent on.
  - step: 9-nested
    refusal: { status: 403, warning: 145 }
    basis: second-hand
    text: The entries of a list inside a list count too.
    about: [received <list>, received <entry>]
  - step: "10"
    refusal: { status: 403, warning: 107 }
    text: A user who may not make private calls gets 403 with warning 107, and nothing is sent on.
  - step: 11a
    refusal: { status: 403, warning: 125 }
    text: Automatic commencement without the right to it gets 403 with warning 125, and nothing is sent on.
  - step: 11b
    refusal: { status: 403, warning: 126 }
    text: Manual commencement without the right to it gets 403 with warning 126, and nothing is sent on.
  - step: 11c
    refusal: { status: 403, warning: 144 }
    text: A call to a user outside the caller's list gets 403 with warning 144, unless the caller may call anyone.
  - step: 11A
    refusal: { status: 403, warning: 171 }
    text: A call from an alias to an alias outside its allowed list gets 403 with warning 171, and nothing is sent on.
  - step: "12"
    refusal: { status: 488 }
    text: An offer without the MCVideo video codec gets 488.
  - step: "13"
    text: The onward INVITE is made as clause 6.3.2.1.3 says.
  - step: 13a
    text: When the called user is on the caller's list, the onward session type is "private".
  - step: 13b
    text: When the caller has a list, the onward resource list holds only users who are on it.
  - step: "14"
    text: The onward Request-URI is the controlling function's identity.
  - step: "15"
    text: <mcvideo-calling-user-id> is set to the caller's MCVideo ID.
  - step: 16a
    text: Priv-Answer-Mode with the value Manual is not passed on.
  - step: 16b
    refusal: { status: 403, warning: 143 }
    text: Forcing an automatic answer without the right to it gets 403 with warning 143, and nothing is sent on.
  - step: 16c
    text: With that right, Priv-Answer-Mode with the value Auto is passed on.
  - step: 16d
    text: Unless the answer is forced, Answer-Mode is passed on.
  - step: "17"
    text: The onward INVITE has an SDP offer that is based on the caller's.
  - step: 17a
    text: The caller's functional alias is passed on if it is active, and removed if it is not.
  - step: "18"
    text: Resource-Priority is passed on.
  - step: "19"
    text: The INVITE is sent on.
  - step: on-180.1
    text: On 180, the function makes a 180 of its own for the client.
  - step: on-180.2
    text: That 180 has the P-Asserted-Identity that was received. After Release 16 it may be the function's own.
  - step: on-180.3
    text: That 180 has the warnings that were received.
  - step: on-180.4
    text: That 180 is sent to the client.
  - step: on-200.1
    text: On 200, the function makes a 200 of its own for the client.
  - step: on-200.2
    text: That 200 has an SDP answer to the client's offer.
  - step: on-200.3
    text: That 200 has the warnings that were received.
  - step: on-200.4
    text: That 200 has the P-Asserted-Identity that was received. After Release 16 it may be the function's own.
  - step: on-200.5
    text: That 200 gives a session identity that maps to the controlling function's.
  - step: on-200.6
    text: That 200 is sent to the client.
  - step: on-200.7
    text: The function sets up the media plane.
    excluded: The media plane is TS 24.581, which mcvet does not test.
  - step: on-200.8
    text: The function starts the session timer.
  - step: on-200.8-refresher
    text: If the client offered to refresh the session, that 200 leaves it to the client and requires the timer option (RFC 4028 section 9).
  - step: on-200.8-expiry
    level: should
    text: A session that the client does not refresh is ended with BYE (RFC 4028 section 10).
  - step: other
    text: Any other response without SDP is passed back with its bodies.
readings:
  - steps: [9, 9-nested]
    defect: Step 9 does not say whether a list inside a list counts.
    reading: It counts. A function that ignores it gets a warning in a run.
  - steps: [12, 15.3.1.1/9]
    defect: 10.2.2.3.1.1 step 12 and 15.3.1.1 step 9 do not say whether a video stream with port 0 offers its codec.
    reading: It does not, since such a stream may not be used (RFC 3264 section 5.1).
  - steps: [13a, 13b, 16d, 10.2.2.3.1.2/14a, 10.2.2.3.1.2/14b]
    defect: 10.2.2.3.1.1 steps 13 and 16d and 10.2.2.3.1.2 step 14 cite steps by numbers that they no longer have.
    reading: They mean the check against <PrivateCall>, and step 16c.
  - steps: [16a, 10.2.2.3.1.2/16a]
    defect: 'Step 16a removes "Priv-Answer-Mode: Manual" in 10.2.2.3.1.1, and passes it on in 10.2.2.3.1.2.'
    reading: Each clause is followed to the letter.
  - steps: [other, 9.2.4.3.1/on-error, 20.4.2.2.2/on-error]
    defect: Only some clauses have the participating function pass a refusal back.
    reading: Through a combined server, the controlling function's own refusal must reach the client with its status, warning and body, as in 10.2.2.3.1.1.
