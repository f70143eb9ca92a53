clause: 24.281/9.2.1.3.6
title: The participating function passes a re-INVITE of a prearranged call to its user
role: participating
second-hand: true
requirements:
  - step: onward
    basis: essential
    text: The controlling function's re-INVITE is sent on to the client.
  - step: indicators
    basis: essential
    text: It keeps <emergency-ind>, <alert-ind>, <imminentperil-ind> and <mcvideo-calling-user-id>.
  - step: location
    text: It keeps the location body.
  - step: priority
    text: It keeps the Resource-Priority.
  - step: answer
    basis: essential
    text: The client's 200 reaches the controlling function as a 200.
    about: [2xx]
