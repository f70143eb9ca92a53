clause: 24.281/4.6.4
title: Imminent peril group calls
role: client
requirements:
  - step: functions.1
    text: The client can start an imminent peril group call.
  - step: functions.2
    text: The client can upgrade a group call to imminent peril.
  - step: functions.3
    text: The client can upgrade an imminent peril call to an emergency call.
  - step: functions.4
    text: The client can cancel a group's imminent peril state.
  - step: aspects.1
    role: controlling
    text: Every participant gets the imminent peril Resource-Priority, whoever asked for it.
  - step: aspects.1-mbms
    role: participating
    text: The priority of an MBMS bearer is raised too.
    excluded: It is done towards the BM-SC, and no SIP message shows it.
  - step: aspects.2
    role: controlling
    text: When the state is cancelled, the call goes back to normal priority.
  - step: aspects.3
    role: controlling
    text: Only an authorised user can start or cancel an imminent peril call.
  - step: aspects.3-status
    role: controlling
    basis: second-hand
    text: Any other user's request gets 403.
  - step: aspects.3-group
    role: controlling
    basis: essential
    text: A user is authorised only on a group whose document allows imminent peril calls, and only on the dedicated group if the profile has one.
  - step: relations.1
    role: controlling
    text: A normal group call can be upgraded to imminent peril.
    about: [2xx, sent INVITE]
  - step: relations.2
    role: controlling
    text: An imminent peril call can be upgraded to an emergency call.
    about: [2xx, sent INVITE]
  - step: relations.3
    role: controlling
    text: An emergency call never goes straight down to imminent peril; when it is cancelled, the priority is normal.
  - step: relations.3-client
    text: A client does not go back to imminent peril when the emergency that replaced it is cancelled.
    about: [<imminentperil-ind>, Resource-Priority]
  - step: relations.4
    text: A private call is never an imminent peril call.
  - step: relations.5
    text: An imminent peril call raises no alert.
  - step: states.1
    text: MVIG follows the imminent peril that other users start, and its cancellation.
  - step: states.3
    role: controlling
    text: While a group is in the imminent peril state, everyone in its calls gets that priority.
readings:
  - steps: [relations.3, relations.3-client]
    defect: The sentence of the third relation has no verb.
    reading: The verb is "is cancelled".
