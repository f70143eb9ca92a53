clause: 24.281/H.2
title: Routing of a group call
role: participating
# The table has no "shall", but a call that names or reaches other parties than it says is the wrong call.
requirements:
  - step: client-opf.uri
    role: client
    text: The client's INVITE has the participating function's identity as its Request-URI.
  - step: client-opf.identity
    role: client
    level: may
    text: It gives the user's public identity in P-Preferred-Identity.
  - step: client-opf.group
    role: client
    text: It has the group in <mcvideo-request-uri>.
  - step: client-opf.no-id
    role: client
    level: should
    text: It does not give the caller's MCVideo ID, which the network finds for itself.
    about: [<mcvideo-calling-user-id>]
  - step: opf-cf.uri
    text: The originating function's INVITE has the controlling function's identity as its Request-URI.
  - step: opf-cf.identity
    text: It asserts the caller's public identity. After Release 16 it may be the function's own.
  - step: opf-cf.group
    text: It has the group in <mcvideo-request-uri>.
  - step: opf-cf.caller
    text: It has the MCVideo ID that is bound to the caller's public identity in <mcvideo-calling-user-id>.
  - step: cf-tpf.uri
    role: controlling
    text: The controlling function's INVITE for each member has the terminating function's address as its Request-URI.
  - step: cf-tpf.identity
    role: controlling
    text: It asserts the controlling function's own address.
  - step: cf-tpf.called
    role: controlling
    text: It has that member's MCVideo ID in <mcvideo-request-uri>.
  - step: cf-tpf.caller
    role: controlling
    text: It has the caller's MCVideo ID in <mcvideo-calling-user-id>.
  - step: cf-tpf.group
    role: controlling
    text: It has the group in <mcvideo-calling-group-id>.
  - step: cf-ncf.uri
    role: controlling
    text: The INVITE for a constituent group has the non-controlling function's identity as its Request-URI.
  - step: cf-ncf.identity
    role: controlling
    text: It asserts the controlling function's own identity.
  - step: cf-ncf.group
    role: controlling
    text: It has the constituent group in <mcvideo-request-uri>.
  - step: cf-ncf.caller
    role: controlling
    text: It has the caller's MCVideo ID in <mcvideo-calling-user-id>.
  - step: tpf-client.uri
    text: The terminating function's INVITE has the called user's public identity as its Request-URI.
  - step: tpf-client.identity
    text: It asserts the controlling function's address. After Release 16 it may be the function's own.
  - step: tpf-client.called
    text: It has the called user's MCVideo ID in <mcvideo-request-uri>.
  - step: tpf-client.caller
    text: It has the caller's MCVideo ID in <mcvideo-calling-user-id>.
  - step: tpf-client.group
    text: It has the group in <mcvideo-calling-group-id>.
  - step: client-tpf.called
    role: client
    basis: essential
    text: Any <mcvideo-called-party-id> in the called client's answer is its user's MCVideo ID.
  - step: tpf-ncf.called
    basis: essential
    text: Any <mcvideo-called-party-id> in the terminating function's answer to a non-controlling function is that ID.
  - step: tpf-cf.called
    basis: essential
    text: The same holds for its answer to a controlling function.
    about: [<mcvideo-called-party-id>]
  - step: ncf-cf.response
    role: non-controlling
    basis: essential
    text: The non-controlling function answers as ordinary SIP does, and lists the members if it leaves the inviting to the controlling function.
  - step: cf-opf.response
    role: controlling
    basis: essential
    text: The controlling function answers the originating function as ordinary SIP does.
  - step: opf-client.response
    basis: essential
    text: The originating function answers the client as ordinary SIP does.
readings:
  - steps: [client-opf.uri, client-opf.identity, client-opf.group, opf-cf.uri, opf-cf.group, opf-cf.caller,
            cf-tpf.uri, cf-tpf.called, cf-tpf.caller, cf-tpf.group, cf-ncf.uri, cf-ncf.group, cf-ncf.caller,
            tpf-client.uri, tpf-client.called, tpf-client.caller, tpf-client.group]
    defect: The clause describes the messages, with no "shall".
    reading: A request fails if it lacks a party of its row, or names or goes to another.
  - steps: [client-opf.no-id]
    defect: A note in the first row says that a client's MCVideo ID is never sent, while a later row has the called client send its own.
    reading: The note is about the caller's INVITE. As it is only a note, a breach is a warning.
  - steps: [opf-cf.caller]
    defect: The note in the second row has the controlling function look up the MCVideo ID that the row has the participating function send.
    reading: The participating function looks it up.
  - steps: [client-tpf.called, tpf-ncf.called, tpf-cf.called]
    defect: The rows on responses describe an element that no procedure adds.
    reading: mcvet sends it, and accepts an answer without it. Another user in it fails.
  - steps: [client-tpf.called, tpf-ncf.called, tpf-cf.called, H.3/5, H.3/6, H.3/7, H.3/8]
    defect: H.2 and H.3 name an element <mcvideo-called-user>, which the schema lacks.
    reading: mcvet sends <mcvideo-called-party-id>, and accepts both.
