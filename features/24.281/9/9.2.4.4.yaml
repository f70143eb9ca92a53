clause: 24.281/9.2.4.4
title: The controlling function passes on a change of selected group
role: controlling
carried-out: "12"
requirements:
  - step: "1"
    level: may
    text: The function refuses the request with 500 when it lacks resources.
    excluded: Congestion cannot be brought about from outside. A 500 makes a scenario inconclusive.
  - step: "2"
    refusal: { status: 403 }
    text: A request whose Accept-Contact lacks the MCVideo ICSI gets 403, and goes no further.
  - step: 2A
    refusal: { status: 403, warning: 167 }
    text: A request about a group for preconfigured use only gets 403 with warning 167, and goes no further.
  - step: 3a-i
    refusal: { status: 403, warning: 120 }
    text: For a change request whose target is not affiliated, the function checks whether the target is eligible to be.
  - step: 3a-ii
    refusal: { status: 403, warning: 120 }
    text: If the target is not, the request gets 403 with warning 120, and goes no further.
    about: [membership]
  - step: "4"
    text: The function makes a MESSAGE for the target.
  - step: "5"
    text: That MESSAGE has an Accept-Contact with the g.3gpp.mcvideo tag, require and explicit.
  - step: "6"
    text: That MESSAGE has an Accept-Contact with the MCVideo ICSI, require and explicit.
  - step: "7"
    text: What the mcvideo-info body says is passed on.
  - step: 7-unknown
    level: should
    text: Elements that the function does not know are passed on too, although F.1.3 has it ignore them.
  - step: 7a
    text: The group moves to <mcvideo-calling-group-id>.
  - step: 7b
    text: <mcvideo-request-uri> becomes the target from the resource list.
  - step: 8a
    text: <affiliation-required> is true in a change request whose target is eligible but not affiliated, and in no other.
  - step: "9"
    text: The Request-URI is the target's terminating participating function.
  - step: "10"
    text: P-Asserted-Service is the MCVideo ICSI.
  - step: "11"
    text: P-Asserted-Identity has the sender's public identity, as received. After Release 16 it may be the function's own.
  - step: "12"
    text: The MESSAGE is sent.
  - step: on-2xx
    text: On any 2xx, the sender gets 200.
  - step: on-failure
    text: A refusal is passed back.
