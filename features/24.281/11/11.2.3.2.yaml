clause: 24.281/11.2.3.2
title: The controlling function cancels an emergency alert
role: controlling
second-hand: true
carried-out: accept
requirements:
  - step: 1a
    basis: essential
    text: A cancellation from a user without the right to cancel alerts gets no 2xx, even for the user's own, and no request says <alert-ind> false.
  - step: 1a-status
    refusal: { status: 403 }
    text: That refusal is 403 with <alert-ind> true.
  - step: 1a-emergency
    text: It has <emergency-ind> true too, if the user asked to end the group's emergency and may not.
  - step: 2a
    text: The function forgets the alert of the user in <originated-by>, or else the sender's.
    excluded: No procedure that is known makes a later message depend on an alert's absence.
  - step: 2-emergency
    basis: essential
    text: No request says <emergency-ind> false after a cancellation, unless the user asked for that and has the right to cancel a group's emergency.
  - step: 2c
    basis: essential
    text: Each other affiliated member who is in no call gets a MESSAGE with <alert-ind> false, and no unaffiliated user does.
  - step: 2c-group
    basis: essential
    text: That MESSAGE has the group in <mcvideo-calling-group-id>.
  - step: 2c-user
    text: That MESSAGE has the cancelling user in <mcvideo-calling-user-id>.
  - step: 2c-whose
    basis: essential
    text: That MESSAGE has <originated-by> as received, if one user cancels another's alert.
  - step: with-emergency
    text: If the user ends the group's emergency too, those in the call get a re-INVITE and the other members a MESSAGE, with <emergency-ind> false.
  - step: accept
    basis: essential
    text: An authorised cancellation gets 200.
  - step: at-once
    text: The 200 does not wait for the members.
    about: ["200"]
  - step: receipt
    text: The sender gets a MESSAGE with <alert-ind-rcvd> true and <alert-ind> false.
  - step: receipt-client
    text: That receipt has the <mcvideo-client-id> that the cancellation had.
readings:
  - steps: [2c]
    defect: The sources do not say whether the members who are in a call, or the sender, are told of a cancellation.
    reading: They may be told or not.
  - steps: [1a-emergency, with-emergency]
    defect: MCVideo's steps for a cancellation that has <emergency-ind> false are not known.
    reading: MCPTT's apply.
