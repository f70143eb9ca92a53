clause: 24.281/22.2.5.2.1
title: The client rejoins an ad hoc group call over a pre-established session
role: client
requirements:
  - step: procedure
    text: To rejoin, the client sends a REFER as in clause 22.2.2.2.1, apart from its Refer-To.
  - step: coverage
    text: It does the same when it comes back into coverage.
  - step: "1"
    text: Refer-To holds the session identity of the call.
  - step: "2"
    text: That URI's headers have a Content-Type and an mcvideo-info body whose session type is adhoc.
