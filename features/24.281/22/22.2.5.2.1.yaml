clause: 24.281/22.2.5.2.1
title: The client rejoins an ad hoc group call over a pre-established session
role: client
requirements:
  - step: procedure
    text: To rejoin, the client sends a REFER as in clause 22.2.2.2.1, apart from its Refer-To.
  - step: coverage
    text: It does the same when it comes back into coverage.
    about: [sent REFER]
  - step: "1"
    text: Refer-To holds the session identity of the call.
  - step: "2"
    text: That URI's headers have a Content-Type and an mcvideo-info body whose session type is adhoc.
readings:
  - steps: [coverage]
    defect: The clause does not say how long a client must be out of coverage before it rejoins.
    reading: It is out of coverage until it has lost the call, which the upper tester brings about.
  - steps: [procedure]
    defect: The clause does not say how much of steps 7 to 9 of 22.2.2.2.1 still applies.
    reading: Only what its own two steps ask is required.
