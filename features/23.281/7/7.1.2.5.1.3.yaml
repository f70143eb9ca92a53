clause: 23.281/7.1.2.5.1.3
title: A group's emergency is cancelled
role: server
requirements:
  - step: outlives
    text: The end of the call does not end the group's emergency state, which a user must still cancel.
  - step: "2"
    role: client
    text: When its user cancels the emergency, the client sends a cancel request.
  - step: 2-alert
    role: client
    text: When the user cancels the alert at the same time, the request indicates that.
  - step: "3"
    text: The server goes by the members' affiliation, and tells none who is not affiliated.
  - step: "4"
    text: The server ends the group's emergency state, so later calls on it are ordinary ones.
  - step: 4-lowered
    basis: essential
    text: The server's requests no longer ask for a raised priority.
  - step: 4-bearer
    basis: second-hand
    text: The server has the bearers lowered, by the normal Resource-Priority in its requests.
  - step: "5"
    text: The server sends a cancel request to the other affiliated members, in the call or not.
  - step: "6"
    role: client
    level: should
    text: A client tells its user that the emergency is cancelled.
  - step: "7"
    role: client
    text: A client acknowledges the cancel request.
  - step: "8"
    text: The server confirms the cancelling to the user who asked for it.
  - step: 8-state
    role: client
    text: The client of that user, who began the emergency, leaves the emergency state unless an alert of its own stands.
readings:
  - steps: [8-state]
    defect: Step 8 has the client always leave its emergency state, unlike 6.2.8.1.3 of TS 24.281.
    reading: It does not leave the state while an alert of its own stands.
