clause: 24.281/18.2.2
title: The participating function configures a client's location reports
role: participating
second-hand: true
carried-out: accepted
requirements:
  - step: list
    refusal: { status: 403, warning: 191 }
    text: A client's MESSAGE with a location Configuration and no resource list gets 403 with warning 191.
  - step: right
    basis: essential
    text: A MESSAGE from a user who may not configure the reports of others gets no 200, and no MESSAGE goes to them.
    about: [refusal, unsent MESSAGE]
  - step: right-warning
    refusal: { status: 403, warning: 193 }
    text: A MESSAGE from a user who may not configure the reports of others gets 403 with warning 193.
  - step: accepted
    text: Any other MESSAGE with a location Configuration gets 200.
  - step: targets
    text: A MESSAGE with the location Configuration goes to each listed user who is served here.
    about: [sent MESSAGE]
  - step: nobody-else
    basis: essential
    text: No MESSAGE goes to a user who is not listed.
    about: [unsent MESSAGE]
  - step: tag
    text: The MESSAGE with the Configuration has an Accept-Contact with the MCVideo ICSI, require and explicit.
  - step: user
    text: The MESSAGE with the Configuration has the user's MCVideo ID in mcvideo-request-uri.
    about: [<mcvideo-request-uri>]
  - step: service
    text: The MESSAGE with the Configuration has the MCVideo ICSI in P-Asserted-Service.
  - step: identity
    text: The MESSAGE with the Configuration has the participating function's identity in P-Asserted-Identity.
  - step: content
    text: The location body has the triggers that were asked for, such as a PeriodicReport with its seconds and its TriggerId.
    about: [<PeriodicReport>, '@TriggerId']
  - step: trigger-id
    text: Each trigger in the location body has a TriggerId of its own.
    about: ['@TriggerId']
readings:
  - steps: [right, right-warning, 18.2.3/right, 18.2.3/right-warning]
    defect: No element of a profile says who may locate other users or configure their reports.
    reading: It is local policy. The cast gives one right to wendy and the other to xena, and everybody shares their location.
