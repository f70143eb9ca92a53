clause: 24.281/13.2.2.4
title: The client pushes a video to the server
role: client
requirements:
  - step: procedure
    text: Apart from these steps, the client acts as for a private call (clause 10.2.2.2.1).
  - step: "1"
    text: The session type is that of a push to the server.
  - step: "2"
    text: The INVITE has no resource list that invites a user.
  - step: "3"
    text: The INVITE asks for automatic commencement.
  - step: on-info
    text: The client keeps the <video-push-url> that an INFO of the mcvideo-info package brings in the call.
    about: [push URL]
  - step: on-info-answered
    text: The client answers that INFO with 200, or with 469 if it did not ask for the package (RFC 6086 section 4.2.2).
  - step: on-info-response
    basis: second-hand
    text: That answer is 200, as the client takes the mcvideo-info package.
readings:
  - steps: [1]
    defect: The session type is "one-to-server video push" in 13.2.2.4, and "push-to-server" in F.1.3.
    reading: mcvet sends the first, and accepts both.
