clause: 24.281/6.2.9.1
title: The client reports its location in a request
role: client
requirements:
  - step: "1"
    text: The request has a location body with a <Report> in its <location-info>.
  - step: "2"
    basis: second-hand
    text: The report holds the location information that was configured for the trigger.
readings:
  - steps: [1, 6.3.2.1.3/9, 6.3.2.1.7/3]
    defect: 6.2.9.1, 6.3.2.1.3 and 6.3.2.1.7 leave "mcvideo-" out of the location body's media type.
    reading: mcvet sends vnd.3gpp.mcvideo-location-info+xml, and accepts both.
