clause: 24.281/10.2.2.4.3
title: The controlling function upgrades a private call to an emergency
role: controlling
carried-out: "6"
requirements:
  - step: "1"
    refusal: { status: 488 }
    text: An upgrade whose offer has no acceptable stream gets 488, and goes no further.
  - step: "2"
    refusal: { status: 403, warning: 150 }
    text: The indicators are validated as clause 6.3.3.1.16 says.
  - step: 3a
    refusal: { status: 403 }
    text: An upgrade by a user who may not make emergency private calls gets 403.
  - step: 3a-recipient
    refusal: { status: 403 }
    basis: essential
    text: A user whose emergency calls are tied to one recipient may upgrade only a call with that recipient.
  - step: 3a-denied
    basis: essential
    text: That 403 does not say that the emergency stands.
  - step: 3a-content
    basis: second-hand
    text: That 403 has <emergency-ind> and <alert-ind> false.
  - step: 3b
    text: After that 403, the other user is not told and the two are in no emergency.
  - step: "4"
    refusal: { status: 403 }
    text: The emergency Resource-Priority is a ground for 403 only with neither an authorised request nor an emergency in progress.
  - step: 5a
    text: When it accepts the upgrade, and only then, the function remembers that those two users are in an emergency private call.
  - step: 5b
    text: The function remembers an authorised alert that came with the upgrade.
    excluded: No procedure at hand makes a later message depend on it, so it cannot be seen from outside.
  - step: "6"
    text: The other user is sent a re-INVITE.
  - step: 6-upgrade
    basis: essential
    text: That re-INVITE has an SDP offer and <emergency-ind> true, and has <alert-ind> true only if an alert was granted.
  - step: 6-content
    basis: second-hand
    text: That re-INVITE has the emergency Resource-Priority, and <alert-ind> false when it raises no alert.
  - step: on-200.1
    text: On 200, the function makes a 200 of its own for the user who asked.
  - step: on-200.2
    text: That 200 answers the SDP offer with the media that the session uses.
  - step: on-200.3
    text: That 200 has warning 149 if it grants the upgrade but not its alert, and not if it grants both.
  - step: on-200.4
    text: The function tells the media plane.
    excluded: The media plane is TS 24.581, which mcvet does not test.
  - step: on-200.5
    text: That 200 is sent.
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
    text: In a combined server, warning 149 and the INFO that follows it reach the client.
readings:
  - steps: [4]
    defect: Step 4 can never refuse, as step 3 has let through only authorised requests.
    reading: The test is that an authorised upgrade with that priority is accepted.
  - steps: [6, 6-upgrade, 6-content, 10.2.2.4.4/6, 10.2.2.4.4/6-cancellation, 10.2.2.4.4/6-content]
    defect: Step 6 of 10.2.2.4.3 and of 10.2.2.4.4 points to clauses of the MCPTT standard.
    reading: The other user gets a re-INVITE with an offer, which repeats the indicators that were granted. A missing or inverted one fails.
  - steps: [6, 10.2.2.4.4/6]
    defect: Step 6 of 10.2.2.4.3 and of 10.2.2.4.4 takes the other user from a resource list, which a re-INVITE need not have.
    reading: The other user is the other party of the session. The tests send the list too.
