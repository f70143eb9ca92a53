clause: 24.281/10.2.2.3.3
title: The participating function brings a re-INVITE to the other user of a private call
role: participating
second-hand: true
requirements:
  - step: sent
    basis: essential
    text: A re-INVITE from the controlling function goes on to the client.
  - step: content
    basis: essential
    text: That re-INVITE keeps <emergency-ind> and <mcvideo-calling-user-id>.
  - step: priority
    text: That re-INVITE keeps Resource-Priority.
  - step: alert
    text: That re-INVITE keeps <alert-ind>.
  - step: mode
    text: That re-INVITE gains no Answer-Mode.
  - step: on-200
    basis: essential
    text: The client's 200 to the re-INVITE is passed back as a 200.
