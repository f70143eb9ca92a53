clause: 24.281/10.2.2.4.4
title: The controlling function cancels the emergency of a private call
role: controlling
carried-out: "6"
requirements:
  - step: "1"
    refusal: { status: 488 }
    text: A cancellation whose offer has no acceptable stream gets 488, and goes no further.
  - step: "2"
    refusal: { status: 403, warning: 150 }
    text: The indicators are validated as clause 6.3.3.1.16 says.
  - step: 3a
    refusal: { status: 403 }
    text: A cancellation by a user who may not cancel gets 403.
    about: [allow-cancel-private-emergency-call]
  - step: 3b
    text: That 403 has <emergency-ind> true.
  - step: 3c
    text: That 403 has <alert-ind> true if the user also tried to cancel an alert without the right to.
  - step: 3d
    text: After that 403, the other user is not told and the emergency stands.
  - step: "4"
    refusal: { status: 403 }
    text: A cancellation with the emergency Resource-Priority gets 403, and goes no further.
  - step: 5a
    text: When it accepts the cancellation, and only then, the function forgets that those two users are in an emergency private call.
    about: [received <emergency-ind>, Resource-Priority]
  - step: 5b
    text: The function forgets an alert that was cancelled with it, which is that of <originated-by> or else the sender's.
    excluded: No procedure at hand makes a later message depend on it, so it cannot be seen from outside.
  - step: "6"
    text: The other user is sent a re-INVITE.
  - step: 6-cancellation
    basis: essential
    text: That re-INVITE has an SDP offer and no raised priority, and says that the emergency, and no alert but a cancelled one, is over.
  - step: 6-content
    basis: second-hand
    text: That re-INVITE has the normal Resource-Priority, and has <alert-ind> and <originated-by> only as the cancelling of an alert needs.
  - step: on-200.1
    text: On 200, the function makes a 200 of its own for the user who asked.
  - step: on-200.2
    text: That 200 answers the SDP offer.
  - step: on-200.3
    text: That 200 has warning 149 if it ends the emergency but not the alert, and not if it grants all that was asked.
  - step: on-200.4
    text: The function tells the media plane.
    excluded: The media plane is TS 24.581, which mcvet does not test.
  - step: on-200.5
    text: That 200 is sent.
  - step: on-ack
    text: After warning 149, an INFO follows the ACK, and does not come before it.
  - step: on-ack-alert
    basis: essential
    text: That INFO says that the alert stands, by <alert-ind> true.
  - step: on-ack-content
    basis: second-hand
    text: That INFO is of the mcvideo-info package.
  - step: other
    text: Any other response without SDP is passed back with its bodies.
  - step: through-server
    role: server
    basis: second-hand
    text: In a combined server, the client's Resource-Priority counts for step 4, and warning 149 and its INFO reach the client.
readings:
  - steps: [3c]
    defect: Step 3c says nothing of <alert-ind> when the user may cancel the alert but not the emergency.
    reading: Any value is accepted, and so is none.
  - steps: [6-content]
    defect: Step 6 and F.1.3 item 15 do not say whether <originated-by> is passed on when the alert may not be cancelled.
    reading: mcvet leaves it out. Passing it on is a warning.
