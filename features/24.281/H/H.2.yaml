clause: 24.281/H.2
title: Routing of a group call
role: participating
# The table describes, and has no "shall". Where a procedure demands the same, a breach fails under that procedure.
requirements:
  - step: client-opf.uri
    role: client
    level: should
    text: The client's INVITE has the participating function's identity as its Request-URI.
  - step: client-opf.identity
    role: client
    level: may
    text: It gives the user's public identity in P-Preferred-Identity.
  - step: client-opf.group
    role: client
    level: should
    text: It has the group in <mcvideo-request-uri>.
  - step: client-opf.no-id
    role: client
    level: should
    text: It does not give the caller's MCVideo ID, which the network finds for itself.
  - step: opf-cf.uri
    level: should
    text: The originating function's INVITE has the controlling function's identity as its Request-URI.
  - step: opf-cf.identity
    level: should
    text: It asserts the caller's public identity. After Release 16 it may be the function's own.
  - step: opf-cf.group
    level: should
    text: It has the group in <mcvideo-request-uri>.
  - step: opf-cf.caller
    level: should
    text: It has the MCVideo ID that is bound to the caller's public identity in <mcvideo-calling-user-id>.
  - step: cf-tpf.uri
    role: controlling
    level: should
    text: The controlling function's INVITE for each member has the terminating function's address as its Request-URI.
  - step: cf-tpf.identity
    role: controlling
    level: should
    text: It asserts the controlling function's own address.
  - step: cf-tpf.called
    role: controlling
    level: should
    text: It has that member's MCVideo ID in <mcvideo-request-uri>.
  - step: cf-tpf.caller
    role: controlling
    level: should
    text: It has the caller's MCVideo ID in <mcvideo-calling-user-id>.
  - step: cf-tpf.group
    role: controlling
    level: should
    text: It has the group in <mcvideo-calling-group-id>.
  - step: cf-ncf.uri
    role: controlling
    level: should
    text: The INVITE for a constituent group has the non-controlling function's identity as its Request-URI.
  - step: cf-ncf.identity
    role: controlling
    level: should
    text: It asserts the controlling function's own identity.
  - step: cf-ncf.group
    role: controlling
    level: should
    text: It has the constituent group in <mcvideo-request-uri>.
  - step: cf-ncf.caller
    role: controlling
    level: should
    text: It has the caller's MCVideo ID in <mcvideo-calling-user-id>.
  - step: tpf-client.uri
    level: should
    text: The terminating function's INVITE has the called user's public identity as its Request-URI.
  - step: tpf-client.identity
    level: should
    text: It asserts the controlling function's address. After Release 16 it may be the function's own.
  - step: tpf-client.called
    level: should
    text: It has the called user's MCVideo ID in <mcvideo-request-uri>.
  - step: tpf-client.caller
    level: should
    text: It has the caller's MCVideo ID in <mcvideo-calling-user-id>.
  - step: tpf-client.group
    level: should
    text: It has the group in <mcvideo-calling-group-id>.
  - step: client-tpf.called
    level: should
    role: client
    text: Any <mcvideo-called-party-id> in the called client's answer is its user's MCVideo ID.
  - step: tpf-ncf.called
    level: should
    text: Any <mcvideo-called-party-id> in the terminating function's answer to a non-controlling function is that ID.
  - step: tpf-cf.called
    level: should
    text: The same holds for its answer to a controlling function.
  - step: ncf-cf.response
    role: non-controlling
    level: should
    text: The non-controlling function answers as ordinary SIP does, and lists the members if it leaves the inviting to the controlling function.
  - step: cf-opf.response
    role: controlling
    level: should
    text: The controlling function answers the originating function as ordinary SIP does.
  - step: opf-client.response
    level: should
    text: The originating function answers the client as ordinary SIP does.
