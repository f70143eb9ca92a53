clause: 24.281/20.4.2.2.2
title: The participating function sends on the binding of a functional alias to groups
role: participating
carried-out: "15"
requirements:
  - step: "1"
    level: may
    text: The function refuses a request with 500 when it lacks resources, and then goes no further.
    excluded: Congestion cannot be brought about from outside. A 500 makes a scenario inconclusive.
  - step: "2"
    text: The sender is the user who is bound to the identity in P-Asserted-Identity.
  - step: "3"
    refusal: { status: 404, warning: 141 }
    text: A sender with no binding gets 404 with warning 141, and nothing is sent on.
  - step: 4a
    refusal: { status: 403, warning: 176 }
    text: A user who may not bind aliases to groups gets 403 with warning 176, and nothing is sent on.
  - step: 4b
    refusal: { status: 403, warning: 177 }
    text: A request to bind that lacks the groups or the alias gets 403 with warning 177, and nothing is sent on.
  - step: 4c
    refusal: { status: 403, warning: 177 }
    text: A request to unbind that lacks the groups or the alias gets 403 with warning 177, and nothing is sent on.
  - step: "5"
    text: The function makes a MESSAGE of its own.
  - step: "6"
    text: The onward Request-URI is the identity of the controlling function for alias bindings.
  - step: "7"
    text: What the mcvideo-info body says is passed on.
  - step: "8"
    text: The sender's own functional alias is passed on if it is active, and removed if it is not.
  - step: "9"
    text: <mcvideo-calling-user-id> is set to the sender's MCVideo ID.
  - step: "10"
    text: The resource list is passed on.
  - step: "11"
    text: P-Asserted-Identity is the sender's public user identity, as received. After Release 16 it may be the function's own.
  - step: "12"
    text: An Accept-Contact has the g.3gpp.mcvideo tag with require and explicit.
  - step: "13"
    text: An Accept-Contact has the MCVideo ICSI with require and explicit.
  - step: "14"
    text: P-Asserted-Service is the MCVideo ICSI.
  - step: "15"
    text: The MESSAGE is sent on.
  - step: on-2xx.1
    text: On any 2xx, the function makes a 200 of its own.
  - step: on-2xx.1a
    text: That 200 has the P-Asserted-Identity that was received. After Release 16 it may be the function's own.
  - step: on-2xx.2
    text: That 200 is sent to the client.
  - step: on-error
    text: A refusal is passed back to the client.
readings:
  - steps: [4b, 4c, 20.4.2.3.2/3, 20.4.2.3.2/4]
    defect: 20.4.2.2.2 step 4 and 20.4.2.3.2 steps 3 and 4 seem to demand <binding-fa-uri> and <unbinding-fa-uri> together.
    reading: Only the one that <binding-ind> calls for is needed.
