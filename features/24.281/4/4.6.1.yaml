clause: 24.281/4.6.1
title: Emergency group calls
role: client
requirements:
  - step: functions.1
    text: The client can start an emergency call on a prearranged group and on a chat group.
  - step: functions.2
    text: The client can upgrade a call on either kind of group to an emergency call.
  - step: functions.3
    text: The client can cancel the in-progress emergency of either kind of group.
  - step: aspects.1
    role: controlling
    text: Every participant gets the emergency Resource-Priority, whether or not in an emergency themselves.
  - step: aspects.1-mbms
    role: participating
    text: The priority of an MBMS bearer is raised too.
    excluded: It is done towards the BM-SC, and no SIP message shows it.
  - step: aspects.2
    role: controlling
    text: A user in the emergency state can pre-empt the transmission of a user who is not.
    excluded: Transmission control belongs to the media plane (TS 24.581).
  - step: aspects.3
    role: controlling
    text: When the emergency is cancelled, the participants go back to normal priority.
  - step: aspects.4
    role: controlling
    text: When the emergency is cancelled, transmission priorities go back to normal.
    excluded: Transmission control belongs to the media plane (TS 24.581).
  - step: aspects.5
    role: controlling
    text: Only an authorised user can start or cancel an emergency group call.
  - step: aspects.5-status
    role: controlling
    basis: second-hand
    text: Any other user's request gets 403.
  - step: aspects.5-group
    role: controlling
    basis: essential
    text: A user is authorised only on a group whose document allows emergency calls, and only on the dedicated group if the profile has one.
  - step: aspects.6
    level: may
    text: The request for an emergency call can raise an alert as well.
  - step: aspects.7
    level: may
    text: The request that cancels it can cancel an earlier alert as well.
  - step: states.1
    text: While the user is in the emergency state, each call is an emergency call if the user may make one to that target.
  - step: states.2
    role: controlling
    text: Until a group's emergency is cancelled, each call on it is an emergency call, whoever starts it.
  - step: states.3
    level: should
    text: A client that knows of a group's emergency asks for emergency priority when it joins.
  - step: states.3-state
    text: MVEG follows the emergencies that other users start and cancel.
readings:
  - steps: []
    defect: The clause writes "MEA".
    reading: It means MVEA.
  - steps: [aspects.5, aspects.5-status, 4.6.4/aspects.3, 4.6.4/aspects.3-status]
    defect: 4.6.1 and 4.6.4 ask for authorisation, but give no refusal.
    reading: Any 4xx or 6xx counts as one. A status other than 403 is a warning.
  - steps: [aspects.5]
    defect: The clause does not say who may cancel a group's emergency.
    reading: Local policy may let the user who began it do so. The test uses another user, who lacks the right.
