clause: 24.281/9.2.4.3.1
title: The participating function sends on a change of a user's selected group
role: participating
carried-out: "14"
requirements:
  - step: "1"
    level: may
    text: The function refuses a request with 500 when it lacks resources, and then goes no further.
    excluded: Congestion cannot be brought about from outside. A 500 makes a scenario inconclusive.
  - step: "2"
    text: The sender is the user who is bound to the identity in P-Asserted-Identity, and one who is not authorised is refused.
    about: [<mcvideo-calling-user-id>, refusal]
  - step: 3a-i
    refusal: { status: 403, warning: 155 }
    text: A request from a user with no list of users whose group they may change gets 403 with warning 155, and nothing is sent on.
  - step: 3a-ii
    refusal: { status: 403, warning: 155 }
    text: A request about a user outside that list gets 403 with warning 155, and nothing is sent on.
    about: [group-selection-list]
  - step: "4"
    text: The function finds the controlling function of the group that is named.
  - step: "5"
    text: It makes a MESSAGE of its own.
  - step: "6"
    text: The onward Request-URI is that controlling function's identity.
  - step: "7"
    text: What the mcvideo-info body says is passed on.
  - step: "8"
    text: The resource list is passed on.
  - step: "9"
    text: <mcvideo-calling-user-id> is set to the sender's MCVideo ID.
  - step: "10"
    text: P-Asserted-Identity is the sender's public user identity, as received. After Release 16 it may be the function's own.
  - step: "11"
    text: An Accept-Contact has the g.3gpp.mcvideo tag with require and explicit.
  - step: "12"
    text: An Accept-Contact has the MCVideo ICSI with require and explicit.
  - step: "13"
    text: P-Asserted-Service is the MCVideo ICSI.
  - step: "14"
    text: The MESSAGE is sent on.
  - step: on-2xx
    text: Any 2xx becomes a 200 to the client.
  - step: on-error
    text: A refusal is passed back to the client.
readings:
  - steps: [2]
    defect: Step 2 authorises the sender, but gives no refusal.
    reading: mcvet sends 404 with warning 141, and accepts any 4xx or 6xx.
  - steps: [3a-i, 3a-ii]
    defect: Step 3 looks for the group's identity among users.
    reading: It looks for the user whom the resource list names.
