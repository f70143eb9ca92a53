clause: 24.281/22.2.3.2.1
title: The client releases an ad hoc group call over a pre-established session
role: client
requirements:
  - step: refer
    basis: essential
    text: The client releases the call by a REFER whose Refer-To has method=BYE (clause 6.2.5.2).
  - step: identity
    basis: second-hand
    text: That URI is the call's session identity.
  - step: session
    basis: second-hand
    text: The REFER goes to the pre-established session and names its dialog in Target-Dialog.
  - step: no-subscription
    basis: second-hand
    text: The REFER has Refer-Sub false and supports norefersub.
  - step: kept
    basis: second-hand
    text: The pre-established session stays up.
readings:
  - steps: [identity, 22.2.4.2.1/identity, 22.2.5.2.1/1]
    defect: 22.2.3.2.1, 22.2.4.2.1 and 22.2.5.2.1 do not say how the client learns the call's session identity.
    reading: It learns it from Contact in the 2xx to its REFER, or in the re-INVITE that invites it. A client that did not learn it there gets a warning on leaving, and rejoining is inconclusive.
  - steps: [refer, session, no-subscription, 22.2.4.2.1/refer, 22.2.4.2.1/session, 22.2.4.2.1/no-subscription]
    defect: 22.2.3.2.1 and 22.2.4.2.1 rest on 6.2.5.2 and 6.2.4.2, whose texts were not available.
    reading: The client sends the REFER with method=BYE that 22.3.3.2.1 receives. Sending none fails, and a fault in its details is a warning.
