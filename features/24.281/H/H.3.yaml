clause: 24.281/H.3
title: Routing a private call
role: participating
# A step is the number of a row of table H.3-1, and the thing in it. The table has no "shall", but a call that
# names or reaches other parties than it says is the wrong call.
requirements:
  - step: 1-uri
    role: client
    text: The client sends the INVITE to the public service identity that it has for private calls.
  - step: 1-identity
    role: client
    level: may
    text: The client gives the caller's public identity in P-Preferred-Identity.
  - step: 1-called
    role: client
    text: The client names the called user's MCVideo ID in a resource list.
  - step: 2-uri
    text: The originating participating function sends the INVITE to the identity of the private call service.
  - step: 2-identity
    text: That INVITE asserts the caller's public identity. After Release 16 it may be the function's own.
  - step: 2-called
    text: That INVITE names the called user's MCVideo ID in a resource list.
  - step: 2-calling
    text: That INVITE has the caller's MCVideo ID in <mcvideo-calling-user-id>.
  - step: 3-uri
    role: controlling
    text: The controlling function sends the INVITE to the terminating participating function.
  - step: 3-identity
    role: controlling
    text: That INVITE asserts the caller's public identity. After Release 16 it may be the function's own.
  - step: 3-calling
    role: controlling
    text: That INVITE has the caller's MCVideo ID in <mcvideo-calling-user-id>.
  - step: 3-called
    role: controlling
    text: That INVITE has the called user's MCVideo ID in <mcvideo-called-party-id>, or else in <mcvideo-request-uri>.
  - step: 4-uri
    text: The terminating participating function sends the INVITE to the called user's public identity.
  - step: 4-identity
    text: That INVITE asserts the caller's public identity. After Release 16 it may be the function's own.
  - step: 4-calling
    text: That INVITE has the caller's MCVideo ID in <mcvideo-calling-user-id>.
  - step: 4-called
    text: That INVITE has the called user's MCVideo ID in <mcvideo-called-party-id>, or else in <mcvideo-request-uri>.
  - step: "5"
    role: client
    basis: essential
    text: Any <mcvideo-called-party-id> in the called client's 200 is its user's MCVideo ID.
  - step: "6"
    basis: essential
    text: Any <mcvideo-called-party-id> in the terminating participating function's 200 is the called user's MCVideo ID.
  - step: "7"
    role: controlling
    basis: essential
    text: Any <mcvideo-called-party-id> in the controlling function's 200 is the called user's MCVideo ID.
  - step: "8"
    basis: essential
    text: Any <mcvideo-called-party-id> in the originating participating function's 200 is the called user's MCVideo ID.
readings:
  - steps: [1-uri, 1-identity, 1-called, 2-uri, 2-called, 2-calling, 3-uri, 3-calling, 3-called, 4-uri, 4-calling,
            4-called]
    defect: The clause describes the messages, with no "shall".
    reading: As in H.2, a request fails if it lacks a party of its row, or names or goes to another.
  - steps: [3-called, 4-called]
    defect: Rows 3 and 4 have the called user in <mcvideo-called-party-id>, where F.1.3 and H.2 use <mcvideo-request-uri>.
    reading: mcvet sends both, and accepts the second when the first is absent.
  - steps: [5, 6, 7, 8]
    defect: Rows 5 to 8 do not say which responses they mean, and no procedure adds the element.
    reading: They mean the 200 to the first INVITE, which may lack the element. Another user in it fails, though in a capture only if the function changed what it received.
