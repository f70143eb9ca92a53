clause: 24.281/22.2.4.2.1
title: The client leaves an ad hoc group call over a pre-established session
role: client
requirements:
  - step: refer
    basis: essential
    text: The client leaves the call by a REFER whose Refer-To has method=BYE (clause 6.2.4.2).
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
