clause: 24.281/18.3.4.2
title: The client sends a location report
role: client
second-hand: true
requirements:
  - step: address
    text: The Request-URI of the MESSAGE is the identity that the configuration had in P-Asserted-Identity.
    about: [Request-URI]
  - step: service
    text: The MESSAGE has the MCVideo ICSI in P-Preferred-Service.
  - step: tag
    text: The MESSAGE has an Accept-Contact with the MCVideo ICSI or the MCVideo feature tag, and with require and explicit.
  - step: location
    text: The Report in the location body has a CurrentLocation, with the CurrentCoordinate if that was configured.
    about: [<CurrentLocation>, <CurrentCoordinate>]
  - step: type
    text: The ReportType of the Report is Emergency in an emergency, and otherwise NonEmergency or absent.
    about: ['@ReportType']
