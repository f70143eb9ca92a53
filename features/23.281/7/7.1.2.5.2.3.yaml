clause: 23.281/7.1.2.5.2.3
title: A group's imminent peril is cancelled
role: server
requirements:
  - step: outlives
    text: The end of the call does not end the group's imminent peril state, which a user must still cancel.
  - step: "2"
    role: client
    text: When its user cancels the imminent peril, the client sends a cancel request.
  - step: "3"
    text: The server ends the group's imminent peril state, so later calls on it are ordinary ones.
  - step: 3-lowered
    basis: essential
    text: The server's requests no longer ask for a raised priority.
  - step: 3-bearer
    basis: second-hand
    text: The server has the bearers lowered, by the normal Resource-Priority in its requests.
  - step: "4"
    text: The server goes by the members' affiliation, and tells none who is not affiliated.
  - step: "5"
    text: The server sends a cancel request to the other affiliated members, in the call or not.
  - step: "6"
    role: client
    level: should
    text: A client tells its user that the imminent peril is cancelled.
  - step: "7"
    role: client
    text: A client acknowledges the cancel request.
  - step: "8"
    text: The server confirms the cancelling to the user who asked for it.
readings:
  - steps: [5]
    defect: Step 5 does not say whether the request has <emergency-ind> false beside <imminentperil-ind> false.
    reading: mcvet accepts both. The simulated client acts on each indicator.
