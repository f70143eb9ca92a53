clause: 24.281/6.2.8.1.1
title: The client asks for an emergency group call
role: client
requirements:
  - step: set.1
    text: With MVES set, an authorised user's group call has <emergency-ind> true.
  - step: set.1-state
    text: With MVES set, MVEGC goes from capable to requested.
  - step: set.2a
    text: With MVES set and no alert outstanding, an authorised request for an alert gives <alert-ind> true.
  - step: set.2a-state
    text: With MVES set, that request makes MVEA confirm-pending.
  - step: set.2b
    text: With MVES set, that request reports the location.
  - step: set.3
    text: With MVES set and no alert asked for or outstanding, <alert-ind> is false.
  - step: set.4
    text: With MVES set, MVEG becomes confirm-pending unless it is in-progress.
  - step: clear.0
    text: An authorised request for an emergency group call sets MVES.
  - step: clear.1
    text: With MVES clear, the request has <emergency-ind> true.
  - step: clear.1-state
    text: With MVES clear, MVEGC becomes requested.
  - step: clear.2a
    text: With MVES clear, an authorised request for an alert gives <alert-ind> true.
  - step: clear.2a-state
    text: With MVES clear, that request makes MVEA confirm-pending.
  - step: clear.2b
    text: With MVES clear, that request reports the location.
  - step: clear.3
    text: With MVES clear and no alert asked for, <alert-ind> is false.
  - step: clear.4
    text: With MVES clear, MVEG becomes confirm-pending unless it is in-progress.
readings:
  - steps: []
    defect: 6.2.8.1 gives the number 3 to two states of MVEG, and numbers those of MVIG unlike annex G.
    reading: States are known by their names.
  - steps: [set.1, set.2a]
    defect: The clause has a client look into a received request.
    reading: The client looks at what its user asked for.
  - steps: [set.2a, set.2b, set.3]
    defect: The first list says nothing of <alert-ind> while an alert is outstanding, or when the alert is not authorised, yet 6.3.3.1.16 refuses an emergency without it.
    reading: mcvet sends false. It accepts false or none, and true too while an alert is outstanding. True raises an alert, so it needs the location.
  - steps: []
    defect: Note 2 says "not sent".
    reading: It means "not set".
  - steps: [6.2.8.1.8/emergency.otherwise, 6.2.8.1.8/peril.otherwise]
    defect: 6.2.8.1.1 and 6.2.8.1.9 do not say what becomes of an unauthorised request.
    reading: The simulated client sends nothing and tells the user. An ordinary call is accepted too.
  - steps: [set.1, 6.2.8.1.9/1a]
    defect: Both 6.2.8.1.1 and 6.2.8.1.9 apply when a user in the emergency state asks for imminent peril.
    reading: mcvet sends an emergency call, and accepts either kind.
