clause: 23.281/7.1.2.5.1.1
title: An emergency group call begins
role: server
requirements:
  - step: "1"
    role: client
    text: A client whose user starts an emergency group call enters the emergency state.
  - step: 1-kept
    role: client
    text: It stays in that state until the state is cancelled, even when the call ends.
  - step: "2"
    role: client
    text: When its user starts the call, the client sends a group call request that indicates the emergency.
  - step: 2-alert
    role: client
    text: When an alert is to go with the call, the request indicates that too.
  - step: 2-transmit
    role: client
    level: may
    text: The request asks implicitly for permission to transmit.
  - step: 2-record
    text: The server keeps the identity of the user who began the emergency until it is cancelled.
    excluded: No message of the flow depends on the record, so it cannot be seen from outside.
  - step: 2-state
    text: The group stays in the emergency state until that is cancelled, so later calls on it are emergency calls.
  - step: "3"
    text: A caller who is a member but is not affiliated is affiliated implicitly.
  - step: "4"
    text: The call goes ahead only for a user who may make emergency calls on the group.
  - step: 4-members
    text: The server goes by the members' affiliation, and calls none who is not affiliated.
  - step: "5"
    basis: second-hand
    text: The server has every participant's bearer raised, by the emergency Resource-Priority in its requests.
  - step: "6"
    text: The server sends the call request to each of the other affiliated members.
  - step: 6-indicator
    text: That request indicates the emergency.
  - step: 6-alert
    text: It indicates an alert if, and only if, the caller's request did.
  - step: "7"
    role: client
    text: A called client tells its user of the incoming call.
  - step: "8"
    role: client
    text: A called client acknowledges the request.
  - step: "9"
    text: The server tells the caller that the call is set up.
  - step: media
    text: The caller is granted transmission and the others are made to receive it, ahead of anyone who is not in an emergency.
    excluded: The media plane of TS 24.581 is not signalling.
