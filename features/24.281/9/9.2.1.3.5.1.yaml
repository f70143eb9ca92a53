clause: 24.281/9.2.1.3.5.1
title: The participating function takes its user back into a prearranged call
role: participating
second-hand: true
requirements:
  - step: onward
    text: An INVITE to the session identity of a call that the user has left is sent on to the controlling function.
  - step: session
    text: Its Request-URI is the session identity that the controlling function gave for that call.
  - step: names
    basis: essential
    text: It has the group in <mcvideo-request-uri>, and the user in <mcvideo-calling-user-id>.
  - step: answer
    basis: essential
    text: The controlling function's 200 reaches the client as a 200.
    about: [2xx]
