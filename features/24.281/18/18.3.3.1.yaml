clause: 24.281/18.3.3.1
title: The client answers a location request
role: client
second-hand: true
requirements:
  - step: accepted
    text: A MESSAGE with a location Request gets 200.
  - step: report
    text: The client sends a MESSAGE with a location Report for each Request.
  - step: id
    text: The Report has the RequestId as its ReportID.
    about: ['@ReportID']
