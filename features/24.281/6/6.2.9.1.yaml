clause: 24.281/6.2.9.1
title: The client reports its location in a request
role: client
requirements:
  - step: "1"
    text: The request has a location body with a <Report> in its <location-info>.
  - step: "2"
    basis: second-hand
    text: The report holds the location information that was configured for the trigger.
