clause: 24.281/4.6.2
title: Emergency private calls
role: client
requirements:
  - step: functions.1
    text: The client can start an emergency private call, with or without an alert.
  - step: functions.2
    text: The client can upgrade a private call to an emergency call.
  - step: functions.3
    text: The client can cancel the emergency priority of a private call.
    about: [<emergency-ind>]
  - step: aspects.1
    role: controlling
    text: The called user gets the emergency Resource-Priority too.
  - step: aspects.2
    role: controlling
    text: The caller can override the other user, unless that user is in the emergency state too.
    excluded: Transmission control belongs to the media plane (TS 24.581).
  - step: aspects.3
    role: controlling
    text: When the emergency is cancelled, the call goes back to normal priority.
  - step: aspects.4
    role: controlling
    text: When the emergency is cancelled, transmission priorities go back to normal.
    excluded: Transmission control belongs to the media plane (TS 24.581).
  - step: aspects.5
    role: controlling
    text: Only an authorised user can start or cancel an emergency private call.
  - step: aspects.6
    role: participating
    text: An emergency private call does not reach a user who is not authorised to receive it.
  - step: aspects.7
    level: may
    text: The request for an emergency private call can raise an alert as well.
  - step: aspects.8
    level: may
    text: The caller can ask for manual or automatic commencement.
  - step: states.1
    text: While the user is in the emergency state, each private call is an emergency call if the user may make one to that user.
  - step: states.2
    basis: second-hand
    text: MVPEA is pending from a request that raises or cancels an alert until the response, or the INFO after warning 149, decides it.
  - step: states.2-refused
    basis: second-hand
    text: When a call with an alert is refused, MVPEA becomes no-alert.
  - step: states.3
    basis: second-hand
    text: MVEPC is requested until the response, granted after a 2xx, and capable once the emergency is cancelled.
  - step: states.3-refused
    basis: second-hand
    text: When an emergency call is refused, MVEPC becomes capable.
  - step: states.4
    role: controlling
    text: Until their emergency is cancelled, a further call between the two users has emergency priority with no new emergency request.
  - step: states.5
    level: should
    text: A client that knows of an emergency with a user asks for emergency priority when it calls that user.
  - step: states.5-state
    basis: second-hand
    text: MVEPP is pending from a request that starts or cancels the emergency until the response, and follows the other user's requests.
readings:
  - steps: [states.4]
    defect: The clause does not say that two users can have two calls at once.
    reading: If the second is refused with a status other than 403, the scenario is inconclusive.
  - steps: [states.4, states.5]
    defect: The clause calls every call between two users in the emergency state an emergency call, but no procedure raises the priority of one that does not ask for it.
    reading: Such a call may have emergency priority with no indicator.
