clause: 24.281/9.2.1.4.1.1
title: The controlling function invites a member
role: controlling
second-hand: true
# Clause H.2 says whom the INVITE names, and 6.3.3.1.2 which headers it has.
requirements:
  - step: offer
    text: The SDP offer of the INVITE to a member has a video codec that the caller offered.
  - step: session-type
    text: That INVITE has the <session-type> of the group's call.
  - step: broadcast
    basis: essential
    text: It has <broadcast-ind> true if, and only if, the call is a broadcast.
  - step: emergency
    basis: essential
    text: In an emergency call it has <emergency-ind> true.
  - step: alert
    basis: essential
    text: It has <alert-ind> true only if the caller raised an alert and may do so, and then it does.
  - step: location
    text: With an alert, it has the location that the caller sent.
  - step: peril
    basis: essential
    text: In an imminent peril call it has <imminentperil-ind> true.
