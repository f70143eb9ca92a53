clause: 24.281/11.2.1
title: The client raises, cancels and receives emergency alerts
role: client
second-hand: true
requirements:
  - step: address
    basis: essential
    text: The Request-URI of an alert or a cancellation is the participating function's identity.
  - step: icsi
    basis: essential
    text: An alert's Accept-Contact has the MCVideo ICSI, without which the controlling function refuses it (11.2.3.1 step 2).
  - step: require
    text: An alert or a cancellation has an Accept-Contact with the MCVideo ICSI, require and explicit.
  - step: service
    text: An alert or a cancellation has the MCVideo ICSI in P-Preferred-Service.
  - step: group
    basis: essential
    text: An alert or a cancellation has the group in <mcvideo-request-uri>.
  - step: indicator
    basis: essential
    text: An alert has <alert-ind> true, and a cancellation has <alert-ind> false.
  - step: client-id
    text: An alert has the client ID in <mcvideo-client-id>.
  - step: location
    text: An alert has a location body with a <Report>.
  - step: preconfigured
    text: The client sends no MESSAGE to alert a group that is for preconfigured use only.
  - step: preconfigured-shown
    level: should
    text: The client shows that such an alert is not allowed.
  - step: sent
    text: Sending an alert sets MVES, and takes MVEA to confirm-pending.
  - step: accepted
    text: A 2xx to the alert takes MVEA to initiated.
  - step: refused
    text: A refusal of the alert takes MVEA to no-alert, and leaves MVES set.
  - step: cancel.whose
    basis: essential
    text: A cancellation has <originated-by> with the user whose alert it is, and may leave that out only for the user's own.
  - step: cancel.alone
    basis: essential
    text: A cancellation of the alert alone does not have <emergency-ind> false.
  - step: cancel.sent
    text: Sending the cancellation of the user's own alert takes MVEA to cancel-pending.
  - step: cancel.unchanged
    text: Cancelling another user's alert changes neither MVEA nor MVES.
  - step: cancel.receipt
    text: A receipt with the client's own ID and <alert-ind> false takes MVEA to no-alert, and clears MVES.
  - step: cancel.stands
    text: A receipt with <alert-ind> true takes MVEA back to initiated, though the cancellation has had its 200.
  - step: cancel.refused
    text: A refusal of the cancellation takes MVEA back to initiated.
  - step: receive.alert
    level: should
    text: The client shows an alert that it receives.
  - step: receive.cancelled
    level: should
    text: The client shows that an alert is cancelled.
  - step: receive.own
    text: A cancellation takes MVEA to no-alert if <originated-by> names this user, and otherwise leaves it.
  - step: receive.emergency
    text: <emergency-ind> true in a MESSAGE takes that group's MVEG to in-progress, and false takes it to no-emergency.
  - step: receive.absent
    text: A MESSAGE with no <emergency-ind> leaves MVEG as it is.
  - step: receive.200
    basis: essential
    text: The client answers each of these MESSAGE requests with 2xx.
    about: ["200"]
readings:
  - steps: [cancel.receipt, cancel.refused]
    defect: Annex G clears MVES when the cancellation is sent, and 11.2.1.2 when its receipt comes.
    reading: MVES is looked at only after a receipt that ends the alert.
  - steps: [client-id]
    defect: 11.2.1.2 puts no client ID in a cancellation, but matches its receipt by that ID.
    reading: mcvet's client sends it, and a cancellation may lack it.
