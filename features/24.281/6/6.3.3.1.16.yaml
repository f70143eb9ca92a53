clause: 24.281/6.3.3.1.16
title: The controlling function validates the priority indicators
role: controlling
requirements:
  - step: "1"
    text: The indicators of an INVITE and of a re-INVITE are validated.
  - step: "2"
    role: server
    text: The indicators of the request that a REFER's resource list holds are validated, so an invalid one starts no call.
  - step: emergency-true
    text: An <emergency-ind> of true is valid only with an <alert-ind> and without an <imminentperil-ind>.
  - step: emergency-false.1
    text: An <emergency-ind> of false is valid on its own.
  - step: emergency-false.2
    text: An <emergency-ind> of false is valid with an <alert-ind>, but never with an <imminentperil-ind>.
  - step: peril
    text: An <imminentperil-ind> is valid only when neither of the other two indicators is there.
  - step: alert-alone
    level: may
    text: An <alert-ind> on its own, which the clause calls neither valid nor invalid, is let through.
  - step: invalid
    text: An invalid combination gets 403 with warning 150, which a request with no indicators never does.
readings:
  - steps: []
    defect: Other clauses cite 6.3.3.1.11 and those after it by a number that is one too high.
    reading: A citation of 6.3.3.1.17 means 6.3.3.1.16, and so on.
  - steps: [emergency-true, emergency-false.1, emergency-false.2, peril, invalid]
    defect: '"Valid" does not mean granted.'
    reading: A valid combination may be refused, but not with warning 150.
  - steps: [alert-alone]
    defect: The clause does not say whether <alert-ind> on its own is valid.
    reading: The simulator lets it through. A refusal with warning 150 is accepted too.
  - steps: [emergency-false.1, emergency-false.2]
    defect: An indicator of false is valid in an initial INVITE, but by F.1.3 only a re-INVITE has a procedure for it.
    reading: The simulator takes such an INVITE as an ordinary one, which cancels nothing. This is not judged.
  - steps: [2]
    defect: Item 2 has the controlling function validate a REFER, which ends at the participating function.
    reading: This is tested on a combined server. The REFER gets 403 with warning 150, or an early 2xx, and either way nobody is invited.
  - steps: [1, 10.2.2.4.2/5]
    defect: By 10.2.2.4.2 step 5, a private call is validated only if it has <emergency-ind>.
    reading: A private call with only the other two indicators is not judged.
