clause: 24.281/13.2.3.1
title: The participating function passes on a one-to-one video push
role: participating
second-hand: true
requirements:
  - step: "1"
    basis: essential
    text: The INVITE of a push goes to the controlling function, with its <session-type>, its resource list and the caller in <mcvideo-calling-user-id>.
  - step: "2"
    basis: essential
    text: The INVITE of a push goes to the called user's client, with its <session-type> and <mcvideo-calling-user-id>.
  - step: on-200
    basis: essential
    text: The 200 to either INVITE is passed back as a 200.
