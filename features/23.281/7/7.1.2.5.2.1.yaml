clause: 23.281/7.1.2.5.2.1
title: An imminent peril group call begins
role: server
requirements:
  - step: "2"
    role: client
    text: When its user starts the call, the client sends a group call request that indicates the imminent peril.
  - step: 2-transmit
    role: client
    level: may
    text: The request asks implicitly for permission to transmit.
  - step: 2-record
    basis: second-hand
    text: The server keeps the identity of the user who began the imminent peril until it is cancelled, and gives it as ModifiedBy in the group's dynamic data.
    about: ["@ModifiedBy"]
  - step: 2-state
    text: The group stays in the imminent peril state until that is cancelled, so later calls on it are imminent peril calls.
  - step: "3"
    text: A caller who is a member but is not affiliated is affiliated implicitly.
  - step: "4"
    text: The call goes ahead only for a user who may make imminent peril calls on the group.
  - step: 4-members
    text: The server goes by the members' affiliation, and calls none who is not affiliated.
  - step: "5"
    basis: second-hand
    text: The server has every participant's bearer raised, by the imminent peril Resource-Priority in its requests.
  - step: "6"
    text: The server sends the call request to each of the other affiliated members.
  - step: 6-indicator
    text: That request indicates the imminent peril.
  - step: "7"
    role: client
    text: A called client tells its user of the incoming imminent peril call.
  - step: "8"
    role: client
    text: A called client acknowledges the request.
  - step: "9"
    text: The server tells the caller that the call is set up.
  - step: 9-transmit
    text: If the caller asked to transmit, the answer keeps the transmission control stream, whose parameters give the result.
  - step: media
    text: The caller is granted transmission and the others are made to receive it.
    excluded: The media plane of TS 24.581 is not signalling.
readings:
  - steps: [2-record]
    defect: No message of the flow depends on the record of who began the imminent peril.
    reading: mcvet takes the ModifiedBy attribute of TS 24.281 8.3.1.2 to show it, if the server sends that.
