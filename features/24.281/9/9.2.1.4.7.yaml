clause: 24.281/9.2.1.4.7
title: The controlling function changes the priority of a prearranged call
role: controlling
second-hand: true
carried-out: answer
# Clauses 4.6.1 and 4.6.4 say who is authorised, and which Resource-Priority the participants get.
requirements:
  - step: "3"
    text: The 403 to an unauthorised upgrade to an emergency has <emergency-ind> false and <alert-ind> false.
  - step: "4"
    text: The 403 to an unauthorised upgrade to imminent peril has <imminentperil-ind> false.
  - step: "5"
    refusal: { status: 403 }
    text: A re-INVITE with the emergency Resource-Priority and no indicator gets 403, unless the group is in an emergency.
  - step: "6"
    basis: essential
    text: After an upgrade to an emergency, each other participant gets a re-INVITE with <emergency-ind> true.
  - step: 6-user
    text: That re-INVITE has the user who upgraded in <mcvideo-calling-user-id>.
  - step: 6-alert
    basis: essential
    text: It has <alert-ind> true only if that user raised an alert and may do so, and then it does.
  - step: 6-again
    text: When a further user declares an emergency, each other affiliated member gets a MESSAGE with <emergency-ind> true.
  - step: "7"
    text: The 403 to an unauthorised cancellation has <emergency-ind> true, and <alert-ind> true if, and only if, it named an alert that stands.
  - step: "8"
    basis: essential
    text: After a cancellation, each other participant gets a re-INVITE with <emergency-ind> false.
  # The sources differ on whether the profile or local policy decides this.
  - step: 8-other
    text: A re-INVITE that cancels another user's emergency gets 200, if its sender's profile has the right to cancel.
    about: [2xx]
  - step: 8-outside
    text: Each affiliated member outside the call gets a MESSAGE with <emergency-ind> false.
  - step: 8-alert
    text: Those requests have <alert-ind> false if, and only if, an alert was cancelled too.
  - step: 8-originator
    text: When that alert was another user's, the re-INVITE has that user in <originated-by>.
  - step: answer
    basis: essential
    text: An authorised re-INVITE gets 200.
  - step: implicit
    text: If an upgrade asks to transmit, the SDP answer in that 200 has mc_implicit_request.
  - step: supported
    text: The Supported of that 200 lists the options norefersub and tdialog.
  - step: "149"
    text: The 200 has warning 149 if, and only if, a part of the request is refused.
    about: [Warning]
  - step: info
    text: After the ACK of a 200 with warning 149, an INFO has the <emergency-ind>, <alert-ind> and <imminentperil-ind> that stand.
  - step: unchanged
    text: A re-INVITE with no indicator causes no request to the other participants.
    about: [unsent]
