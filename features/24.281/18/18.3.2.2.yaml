clause: 24.281/18.3.2.2
title: The client configures other users' location reports
role: client
second-hand: true
requirements:
  - step: message
    text: The client sends a MESSAGE with a location Configuration.
  - step: address
    basis: essential
    text: The Request-URI of the MESSAGE is the participating function's identity.
  - step: service
    text: The MESSAGE has the MCVideo ICSI in P-Preferred-Service.
  - step: tag
    text: The MESSAGE has an Accept-Contact with the MCVideo ICSI or the MCVideo feature tag, and with require and explicit.
  - step: targets
    basis: essential
    text: The resource list of the MESSAGE has an entry for each user who is to report, and no other.
  - step: content
    text: The Configuration in the location body has the PeriodicReport that the user chose.
    about: [<PeriodicReport>]
