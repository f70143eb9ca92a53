clause: 23.281/7.1.2.5.2.2
title: A group call is upgraded to an imminent peril call
role: server
requirements:
  - step: "2"
    role: client
    text: When its user upgrades the call, the client sends a request in it that indicates the imminent peril.
  - step: 2-transmit
    role: client
    level: may
    text: The request asks implicitly for permission to transmit.
  - step: "3"
    basis: second-hand
    text: The server has every participant's bearer raised, by the imminent peril Resource-Priority in its requests.
  - step: "4"
    text: The server sends a request that indicates the imminent peril to each of the other affiliated members in the call, and in a chat group to those outside it too.
  - step: 4-prearranged
    level: should
    text: In a prearranged group, the affiliated members outside the call get such a request too.
  - step: "5"
    role: client
    level: should
    text: A client tells its user that the group is in the imminent peril state.
  - step: "6"
    role: client
    text: A client acknowledges the request.
  - step: "7"
    text: The server confirms the upgrade to the user who asked for it.
  - step: 7-transmit
    text: If that user asked to transmit, the answer keeps the transmission control stream, whose parameters give the result.
  - step: continues
    text: The call goes on, with everyone who was in it.
