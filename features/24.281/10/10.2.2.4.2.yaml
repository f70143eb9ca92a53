clause: 24.281/10.2.2.4.2
title: The controlling function takes a private call
role: controlling
carried-out: "11"
requirements:
  - step: 1a
    refusal: { status: 404 }
    text: A call to an identity that is not allocated for private calls is refused, and nobody is invited.
  - step: 1a-status
    basis: second-hand
    text: That refusal is a 404.
  - step: 1b
    refusal: { status: 403, warning: 100 }
    text: A caller whom local policy does not authorise gets 403 with a warning, and nobody is invited.
  - step: 1b-warning
    basis: second-hand
    text: That warning is 100.
  - step: "2"
    refusal: { status: 403, warning: 145 }
    text: A request with no resource list gets 403 with warning 145, and nobody is invited.
  - step: "3"
    refusal: { status: 403, warning: 145 }
    text: A private call that lists more than one user gets 403 with warning 145, and nobody is invited.
  - step: "4"
    refusal: { status: 488 }
    text: An offer with no acceptable stream gets 488, and nobody is invited.
  - step: "5"
    refusal: { status: 403, warning: 150 }
    text: With <emergency-ind>, the indicators are validated as clause 6.3.3.1.16 says.
  - step: 6a
    refusal: { status: 403 }
    text: An emergency call by a user who may not make emergency private calls gets 403.
  - step: 6a-recipient
    refusal: { status: 403 }
    basis: essential
    text: A user whose emergency calls are tied to one recipient may make them only to that recipient.
  - step: 6a-denied
    basis: essential
    text: That 403 does not say that the emergency stands.
  - step: 6a-content
    basis: second-hand
    text: That 403 has <emergency-ind> and <alert-ind> false.
  - step: 6b
    text: After that 403, nobody is invited and the two are in no emergency.
  - step: "7"
    refusal: { status: 403 }
    text: The emergency Resource-Priority gets 403, unless the call is an authorised emergency or the two users are in one.
  - step: 7a-a
    text: For a call to a functional alias, the function finds who has the alias active.
  - step: 7a-b
    refusal: { status: 403, warning: 145 }
    text: If nobody has, the caller gets 403 with warning 145, and nobody is invited.
  - step: 7a-c
    refusal: { status: 300 }
    text: Otherwise the caller gets 300, and nobody is invited.
  - step: 7a-c-A
    text: That 300 has a Contact with a SIP URI.
  - step: 7a-c-B
    text: That 300 names a user who has the alias active in <mcvideo-request-uri>.
  - step: "8"
    text: For an emergency call of type private, and no other call, the function remembers at once that the two users are in an emergency.
  - step: "9"
    text: The function does what clause 6.3.3.2.2 asks on receiving an INVITE.
    excluded: That clause is not at hand, and nothing is known that it would put on the wire at this point.
  - step: "10"
    text: Each call gets a session identity of its own.
  - step: "11"
    text: The listed users are invited.
  - step: 11-call
    basis: essential
    text: The INVITE names the caller, keeps the video, the answer mode and the session type, and has the granted indicators and no other priority.
  - step: 11-content
    basis: second-hand
    text: The INVITE comes from a focus, asks for the MCVideo service, and has the granted Resource-Priority.
  - step: 11-timer
    basis: second-hand
    text: The INVITE offers a session timer, and the function refreshes the session when that falls to it.
  - step: on-180.1
    text: On 180 in a private call, the caller is sent a 180.
  - step: on-200.1
    text: On 200 in a private call, the function makes a 200 of its own for the caller.
  - step: on-200.1-content
    basis: second-hand
    text: That 200 comes from a focus, requires the session timer and lists the options for REFER.
  - step: on-200.1-refresh
    basis: essential
    text: The call lasts while the caller refreshes it (RFC 4028).
  - step: on-200.1-timer
    basis: second-hand
    text: The session timer runs, so the call ends when the caller does not refresh it.
  - step: on-200.2
    text: That 200 answers the SDP offer.
  - step: on-200.3
    text: That 200 has warning 149 if it grants the call but not its alert, and not if it grants both.
  - step: on-200.4
    text: The function sets up the media plane.
    excluded: The media plane is TS 24.581, which mcvet does not test.
  - step: on-200.5
    text: That 200 is sent.
  - step: on-first-200.1
    text: On the first 200 in a first-to-answer call, the function makes a 200 of its own for the caller.
  - step: on-first-200.2
    text: That 200 answers the SDP offer.
  - step: on-first-200.3
    text: In an emergency, the function remembers that the caller is in an emergency private call with the user who answered.
  - step: on-first-200.4
    text: That 200 has warning 149 if it grants the call but not its alert, and not if it grants both.
  - step: on-first-200.5
    text: The function sets up the media plane.
    excluded: The media plane is TS 24.581, which mcvet does not test.
  - step: on-first-200.6
    text: That 200 is sent.
  - step: on-first-200.7
    level: may
    text: The function goes on trying to end the other users' invitations, with CANCEL or BYE.
  - step: on-ack
    text: After warning 149, an INFO follows the ACK, and does not come before it.
  - step: on-ack-alert
    basis: essential
    text: That INFO says that the alert was refused, by <alert-ind> false.
  - step: on-ack-content
    basis: second-hand
    text: That INFO is of the mcvideo-info package, with <emergency-ind> true.
  - step: other
    text: Any other response without SDP is passed back with its bodies.
  - step: through-server
    role: server
    basis: second-hand
    text: In a combined server, the INFO that follows warning 149 reaches the client.
readings:
  - steps: [on-first-200.1, on-first-200.2, on-first-200.3, on-first-200.4, on-first-200.6]
    defect: The clause takes first-to-answer calls, which none of the client's clauses makes.
    reading: They are tested unless the test bed lacks first-to-answer.
  - steps: [1a, 13.2.3.2.1/1, 15.4.2/1]
    defect: Clause 6.3.7.1 might redirect a call to an identity that is not allocated.
    reading: A 3xx counts as a refusal.
  - steps: [1a, 1a-status, 13.2.3.2.1/1, 13.2.3.2.1/1-status, 15.4.2/1, 15.4.2/1-status]
    defect: 10.2.2.4.2 step 1a, 13.2.3.2.1 step 1 and 15.4.2 step 1 rest on 6.3.7.1, whose text was not available.
    reading: mcvet sends 404. Any refusal passes, and another status is a warning.
  - steps: [1b, 1b-warning, 13.2.3.2.1/2, 13.2.3.2.1/2-warning, 13.2.3.2.1/3, 13.2.3.2.1/3-warning, 15.4.2/3,
            15.4.2/3-warning]
    defect: 10.2.2.4.2 step 1b, 13.2.3.2.1 steps 2 and 3, and 15.4.2 step 3 ask for a warning text but name none.
    reading: mcvet sends number 100. Any Warning header passes, and another number is a warning.
  - steps: [7]
    defect: Step 7 negates its condition twice.
    reading: It has the sense of 10.2.2.4.3 step 4.
  - steps: [on-first-200.7]
    defect: Step 7 for a first-to-answer call repeats a CANCEL and BYE "of step 6", which has none.
    reading: The simulator cancels the other invitations. Not doing so never fails.
  - steps: [7, 10.2.2.4.3/4]
    defect: 10.2.2.4.2 step 7a and 10.2.2.4.3 step 4a cite steps 4 and 2 for the authorisation.
    reading: They mean steps 6 and 3.
  - steps: [8]
    defect: Two sub-steps of step 8 store what one later request shows.
    reading: They make one requirement.
  - steps: [8, 4.6.2/states.4]
    defect: 10.2.2.4.2 step 8 and 4.6.2 do not say what becomes of the emergency state when the call is never set up, as when a CANCEL crosses the 200.
    reading: The simulator ends it. The tests accept either, and give each look at that state its own pair of users.
  - steps: [8, 4.6.2/states.4]
    defect: 10.2.2.4.2 step 8 and 4.6.2 do not say whether the emergency state ends with the call.
    reading: The simulator ends it with the two users' last call. The tests look at it only while the call is up.
  - steps: [other, 10.2.2.4.3/other, 10.2.2.4.4/other]
    defect: The text on what a participating function does with a response from the called user, or with one to a re-INVITE, was not available.
    reading: The bodies of the called user's response, and that user's refusal of a re-INVITE, are checked at a controlling function only.
  - steps: [through-server, 10.2.2.4.3/through-server, 10.2.2.4.4/through-server]
    defect: No available text has the participating function of a combined server pass on an INFO, a re-INVITE's Resource-Priority or a warning in the 200 to a re-INVITE.
    reading: Where the outcome rests on these, a breach is a warning.
  - steps: [on-180.1, other]
    defect: The clause passes a 180 back for a private call only, yet passes back "any other" response.
    reading: The simulator does not pass it back in a first-to-answer call. Either behaviour passes.
