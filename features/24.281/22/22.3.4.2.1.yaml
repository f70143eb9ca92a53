clause: 24.281/22.3.4.2.1
title: The participating function lets a user rejoin an ad hoc group call over a pre-established session
role: participating
requirements:
  - step: procedure
    text: A REFER to a call's session identity with the session type "adhoc" is handled as clause 22.3.2.2.1 says.
    about: [sent INVITE]
  - step: uri
    text: The INVITE's Request-URI is the controlling function's session identity for that call.
  - step: admitted
    role: server
    basis: second-hand
    text: A combined server, whose controlling function decides this, lets a user who left back in and starts no new call.
    about: [200, unsent INVITE]
readings:
  - steps: [admitted]
    defect: The clause does not say whether the controlling function admits the user.
    reading: A combined server that refuses gets a warning.
