clause: 23.281/7.1.2.2
title: The information elements of priority group calls and alerts
role: server
requirements:
  - step: A-client.id
    role: client
    text: A client's emergency call request identifies the caller by the public identity, and claims to be nobody else.
  - step: A-client.group
    role: client
    text: It has the group in <mcvideo-request-uri>.
  - step: A-client.emergency
    role: client
    text: It has <emergency-ind> true.
  - step: A-client.alert
    role: client
    text: Its <alert-ind> says whether an alert is to be sent.
  - step: A-server.id
    text: A server's emergency call request has the caller in <mcvideo-calling-user-id>.
  - step: A-server.group
    text: It has the group in <mcvideo-calling-group-id>.
  - step: A-server.emergency
    text: It has <emergency-ind> true.
  - step: A-server.alert
    text: It has <alert-ind> true if an alert goes with the call, and otherwise does not.
  - step: B-client.id
    role: client
    text: A client's response to an emergency call request identifies the caller by the transaction that it ends.
  - step: B-client.group
    role: client
    text: It identifies the group in the same way, and names no other.
  - step: B-server.id
    text: A server's response to an emergency call request identifies the caller by the transaction that it ends.
  - step: B-server.group
    text: It identifies the group in the same way, and names no other.
  - step: C-client.id
    role: client
    text: A client's request to cancel an emergency call identifies the cancelling user by its dialog, and claims to be nobody else.
  - step: C-client.group
    role: client
    text: It identifies the group by its dialog, and names no other.
  - step: C-client.alert
    role: client
    level: may
    text: It has <alert-ind> false to cancel the alert too.
  - step: D-server.id
    text: A server's response to that request identifies the cancelling user by the transaction that it ends.
  - step: D-server.group
    text: It identifies the group in the same way, and names no other.
  - step: E-client.id
    role: client
    text: A client's alert identifies the alerting user by the public identity, and claims to be nobody else.
  - step: E-client.group
    role: client
    text: It has the group in <mcvideo-request-uri>.
  - step: E-client.location
    role: client
    level: may
    text: It has the client's location in a location body.
  - step: E-server.id
    text: A server's alert has the alerting user in <mcvideo-calling-user-id>.
  - step: E-server.group
    text: It has the group in <mcvideo-calling-group-id>.
  - step: E-server.organisation
    text: It has that user's organisation in <mc-org>.
  - step: E-server.location
    level: may
    text: It has the alerting client's location in a location body.
  - step: F-client.id
    role: client
    text: A client's response to an alert identifies the alerting user by the transaction that it ends.
  - step: F-client.group
    role: client
    text: It identifies the group in the same way, and names no other.
  - step: F-server.id
    text: A server's response to an alert identifies the alerting user by the transaction that it ends.
  - step: F-server.group
    text: It identifies the group in the same way, and names no other.
  - step: G-client.id
    role: client
    text: A client's request to cancel an emergency state identifies the cancelling user by the public identity, and claims to be nobody else.
  - step: G-client.group
    role: client
    text: It has the group in <mcvideo-request-uri>.
  - step: G-client.what
    role: client
    text: It says what is cancelled, by <alert-ind> false for the user's state, <emergency-ind> false for the group's, or both.
  - step: G-server.id
    text: A server's request to cancel an emergency state has the cancelling user in <mcvideo-calling-user-id>.
  - step: G-server.group
    text: It has the group in <mcvideo-calling-group-id>.
  - step: G-server.what
    text: It says what is cancelled, by <alert-ind> false for the user's state, <emergency-ind> false for the group's, or both.
  - step: H-client.id
    role: client
    text: A client's response to that request identifies the cancelling user by the transaction that it ends.
  - step: H-client.group
    role: client
    text: It identifies the group in the same way, and names no other.
  - step: H-server.id
    text: A server's response to that request identifies the cancelling user by the transaction that it ends.
  - step: H-server.group
    text: It identifies the group in the same way, and names no other.
  - step: I-client.id
    role: client
    text: A client's imminent peril call request identifies the caller by the public identity, and claims to be nobody else.
  - step: I-client.group
    role: client
    text: It has the group in <mcvideo-request-uri>.
  - step: I-client.peril
    role: client
    text: It has <imminentperil-ind> true.
  - step: I-server.id
    text: A server's imminent peril call request has the caller in <mcvideo-calling-user-id>.
  - step: I-server.group
    text: It has the group in <mcvideo-calling-group-id>.
  - step: I-server.peril
    text: It has <imminentperil-ind> true.
  - step: J-client.id
    role: client
    text: A client's response to an imminent peril call request identifies the caller by the transaction that it ends.
  - step: J-client.group
    role: client
    text: It identifies the group in the same way, and names no other.
  - step: J-server.id
    text: A server's response to an imminent peril call request identifies the caller by the transaction that it ends.
  - step: J-server.group
    text: It identifies the group in the same way, and names no other.
  - step: K-client.id
    role: client
    text: A client's request to cancel imminent peril identifies the cancelling user by its dialog, and claims to be nobody else.
  - step: K-client.group
    role: client
    text: It identifies the group by its dialog, and names no other.
  - step: K-server.id
    text: A server's request to cancel imminent peril names nobody but the cancelling user in <mcvideo-calling-user-id>.
  - step: K-server.group
    text: It identifies the group by its dialog, and names no other.
  - step: L-client.id
    role: client
    text: A client's response to that request identifies the cancelling user by the transaction that it ends.
  - step: L-client.group
    role: client
    text: It identifies the group in the same way, and names no other.
  - step: L-server.id
    text: A server's response to that request identifies the cancelling user by the transaction that it ends.
  - step: L-server.group
    text: It identifies the group in the same way, and names no other.
readings:
  - steps: [A-client.id, B-client.id, B-client.group, B-server.id, B-server.group, C-client.id, C-client.group,
            D-server.id, D-server.group, E-client.id, F-client.id, F-client.group, F-server.id, F-server.group,
            G-client.id, H-client.id, H-client.group, H-server.id, H-server.group, I-client.id, J-client.id,
            J-client.group, J-server.id, J-server.group, K-client.id, K-client.group, K-server.id, K-server.group,
            L-client.id, L-client.group, L-server.id, L-server.group]
    defect: The clause makes the MCVideo ID and the group mandatory in every message, but in TS 24.281 a client sends no MCVideo ID and a response has neither.
    reading: The public identity, the dialog or the transaction stands for them. A message that does name one must name the right one.
  - steps: [A-server.alert]
    defect: 7.1.2.2.A makes the alert indicator mandatory from the server.
    reading: With no alert, it is false or absent.
  - steps: [23.281/7.1.2.5.1.3/5, 23.281/7.1.2.5.1.3/7]
    defect: The tables of 7.1.2.2.C and D lack the directions that steps 5 and 7 of 7.1.2.5.1.3 use.
    reading: The server's cancel request and the client's response are tested with the flow.
