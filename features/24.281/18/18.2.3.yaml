clause: 24.281/18.2.3
title: The participating function asks a client for its location
role: participating
second-hand: true
carried-out: accepted
requirements:
  - step: list
    refusal: { status: 403, warning: 191 }
    text: A client's MESSAGE with a location Request and no resource list gets 403 with warning 191.
  - step: right
    basis: essential
    text: A MESSAGE from a user who may not locate others gets no 200, and no MESSAGE goes to them.
    about: [refusal, unsent MESSAGE]
  - step: right-warning
    refusal: { status: 403, warning: 192 }
    text: A MESSAGE from a user who may not locate others gets 403 with warning 192.
  - step: accepted
    text: Any other MESSAGE with a location Request gets 200.
  - step: targets
    text: A MESSAGE with the location Request goes to each listed user who is served here.
    about: [sent MESSAGE]
  - step: nobody-else
    basis: essential
    text: No MESSAGE goes to a user who is not listed.
    about: [unsent MESSAGE]
  - step: tag
    text: The MESSAGE with the Request has an Accept-Contact with the MCVideo ICSI, require and explicit.
  - step: user
    text: The MESSAGE with the Request has the user's MCVideo ID in mcvideo-request-uri.
    about: [<mcvideo-request-uri>]
  - step: service
    text: The MESSAGE with the Request has the MCVideo ICSI in P-Asserted-Service.
  - step: identity
    text: The MESSAGE with the Request has the participating function's identity in P-Asserted-Identity.
  - step: id
    text: The Request in the location body has a RequestId.
    about: ['@RequestId']
  - step: report
    text: The client's Report goes in a MESSAGE to the user who asked for it.
    about: [sent MESSAGE]
  - step: report-id
    text: That Report has the asking user's RequestId as its ReportID.
    about: ['@ReportID']
  - step: report-user
    text: That Report names the located user in mcvideo-reporting-uri.
    about: [<mcvideo-reporting-uri>]
  - step: report-location
    basis: essential
    text: That Report has the latitude that the located user reported.
    about: [<latitude>]
