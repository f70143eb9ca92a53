clause: 24.281/22.2.2.2.2
title: The client is invited to an ad hoc group call over a pre-established session
role: client
requirements:
  - step: invitation
    basis: essential
    text: A re-INVITE in an idle pre-established session is handled as an invitation to the call (clause 22.2.2.1.2).
    about: [200]
  - step: response
    basis: second-hand
    text: The 200 that accepts it has both MCVideo tags in Contact.
  - step: response-sdp
    text: The 200 that accepts it answers the SDP offer (RFC 3264).
