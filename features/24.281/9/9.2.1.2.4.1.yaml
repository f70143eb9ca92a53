clause: 24.281/9.2.1.2.4.1
title: The client rejoins a prearranged call
role: client
second-hand: true
requirements:
  - step: invite
    text: To rejoin a call, the client sends a new INVITE outside any dialog.
  - step: session
    text: Its Request-URI is the session identity of that call.
  - step: group
    basis: essential
    text: It has the group in <mcvideo-request-uri>.
readings:
  - steps: [invite]
    defect: TS 24.581 says that rejoining is never an implicit request to transmit, and TS 24.281 builds the INVITE like any other.
    reading: The simulated client makes no such request. Either offer is accepted.
