clause: 24.281/12.2.2.4
title: The client pulls a video from the server
role: client
requirements:
  - step: procedure
    text: Apart from these steps, the client acts as for a private call (clause 10.2.2.2.1).
  - step: "1"
    text: The session type is that of a pull from the server.
  - step: "2"
    text: The element <video-pull-url> is the URL of the video.
  - step: "3"
    text: The INVITE has no resource list that invites a user.
  - step: "4"
    text: The INVITE asks for automatic commencement.
readings:
  - steps: [1]
    defect: The session type is "one-from-server video pull" in 12.2.2.4, and "pull-from-server" in F.1.3.
    reading: mcvet sends the first, and accepts both.
  - steps: [4, 13.2.2.4/3]
    defect: 12.2.2.4 step 4 and 13.2.2.4 step 3 do not say how automatic commencement is asked for.
    reading: 'mcvet sends "Answer-Mode: Auto", and accepts "Priv-Answer-Mode: Auto" too.'
