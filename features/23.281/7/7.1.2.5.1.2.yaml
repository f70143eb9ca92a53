clause: 23.281/7.1.2.5.1.2
title: A group call is upgraded to an emergency call
role: server
requirements:
  - step: "1"
    role: client
    text: A client whose user upgrades the call enters the emergency state.
  - step: 1-kept
    role: client
    text: It stays in that state until the state is cancelled, even when the call ends.
  - step: "2"
    role: client
    text: When its user upgrades the call, the client sends a request in it that indicates the emergency.
  - step: 2-alert
    role: client
    text: When an alert is to go with the upgrade, the request indicates that too.
  - step: 2-transmit
    role: client
    level: may
    text: The request asks implicitly for permission to transmit.
  - step: "3"
    basis: second-hand
    text: The server has every participant's bearer raised, by the emergency Resource-Priority in its requests.
  - step: "4"
    text: The server sends a request that indicates the emergency to each of the other affiliated members in the call, and in a chat group to those outside it too.
  - step: 4-prearranged
    level: should
    text: In a prearranged group, the affiliated members outside the call get such a request too.
  - step: 4-alert
    text: That request indicates an alert if, and only if, the upgrading user's did.
  - step: "5"
    role: client
    level: should
    text: A client tells its user that the group is in the emergency state.
  - step: "6"
    role: client
    text: A client acknowledges the request.
  - step: "7"
    text: The server confirms the upgrade to the user who asked for it.
  - step: 7-transmit
    text: If that user asked to transmit, the answer keeps the transmission control stream, whose parameters give the result.
  - step: continues
    text: The call goes on, with everyone who was in it.
  - step: media
    text: The user's transmission overrides that of anyone who is not in an emergency.
    excluded: The media plane of TS 24.581 is not signalling.
readings:
  - steps: [4, 4-prearranged, 23.281/7.1.2.5.1.3/5, 23.281/7.1.2.5.2.2/4, 23.281/7.1.2.5.2.2/4-prearranged,
            23.281/7.1.2.5.2.3/5]
    defect: Step 4 of an upgrade and step 5 of a cancellation send one request to every member, in the call or not.
    reading: Those in the call get a re-INVITE, and the others get an INVITE or a MESSAGE.
  - steps: [4, 4-prearranged, 23.281/7.1.2.5.2.2/4, 23.281/7.1.2.5.2.2/4-prearranged]
    defect: Step 4 tells every affiliated member of an upgrade, but 9.2.1.4.7 of TS 24.281 tells only those in a prearranged call.
    reading: mcvet tells them all. In a prearranged group, telling nobody outside the call is a warning.
  - steps: [5, 23.281/7.1.2.5.1.3/6, 23.281/7.1.2.5.2.2/5, 23.281/7.1.2.5.2.3/6]
    defect: Step 5 of an upgrade and step 6 of a cancellation have the client show it, but 9.2.1.2.1.6 of TS 24.281 says only that it should.
    reading: Showing nothing is a warning.
