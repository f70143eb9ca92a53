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
    basis: second-hand
    text: The server keeps the identity of the user who began the emergency until it is cancelled, and gives it as ModifiedBy in the group's dynamic data.
    about: ["@ModifiedBy"]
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
readings:
  - steps: [5, 23.281/7.1.2.5.1.2/3, 23.281/7.1.2.5.1.3/4-lowered, 23.281/7.1.2.5.1.3/4-bearer, 23.281/7.1.2.5.2.1/5,
            23.281/7.1.2.5.2.2/3, 23.281/7.1.2.5.2.3/3-lowered, 23.281/7.1.2.5.2.3/3-bearer]
    defect: 7.1.2.5 speaks of bearer priority, which SIP does not show.
    reading: Resource-Priority in the server's requests stands for it. A raised value after a cancellation fails. Any other wrong value is a warning, and so is a missing one, as a SIP core may remove it.
  - steps: [8, 23.281/7.1.2.5.1.2/6, 23.281/7.1.2.5.1.3/7, 23.281/7.1.2.5.2.1/8, 23.281/7.1.2.5.2.2/6,
            23.281/7.1.2.5.2.3/7]
    defect: 7.1.2.5 has a called client acknowledge, without saying whether its user must answer.
    reading: The user answers if the client waits for that.
  - steps: [9, 23.281/7.1.2.5.1.2/7, 23.281/7.1.2.5.1.3/8, 23.281/7.1.2.5.2.1/9, 23.281/7.1.2.5.2.2/7,
            23.281/7.1.2.5.2.3/8]
    defect: The notes of 7.1.2.5 refer to a step 10 or 8 that is not there.
    reading: The caller's answer and the members' requests may come in either order.
  - steps: [4-members, 6, 23.281/7.1.2.5.2.1/4-members, 23.281/7.1.2.5.2.1/6]
    defect: 7.1.2.5.1.1 and 7.1.2.5.2.1 assume that a member is affiliated, but the 200 to a PUBLISH comes before the controlling function is asked.
    reading: mcvet waits for the NOTIFY that says "affiliated", and without it the scenario is inconclusive. If the server refuses the subscription, mcvet waits one timeout and goes on.
  - steps: [2-record]
    defect: No message of the flow depends on the record of who began the emergency.
    reading: mcvet takes the ModifiedBy attribute of TS 24.281 8.3.1.2 to show it, if the server sends that.
