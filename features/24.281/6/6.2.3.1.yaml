clause: 24.281/6.2.3.1
title: The client accepts a call
role: client
second-hand: true
# 6.2.3.1.1 (private call) and 6.2.3.1.2 (group call) ask the same of the 200, and a manual answer takes it over.
requirements:
  - step: tags
    text: The Contact of the 200 has both MCVideo feature tags.
  - step: timer
    text: The 200 has timer in Require.
  - step: refresher
    text: The Session-Expires of the 200 has refresher=uas, unless the INVITE has chosen the refresher.
  - step: refresher-kept
    text: The Session-Expires of the 200 keeps a refresher that the INVITE has chosen (RFC 4028 section 9).
  - step: media
    text: The client then starts its media plane.
    excluded: It cannot be seen in the signalling.
readings:
  - steps: [refresher, refresher-kept]
    defect: The clause is reported to ask for refresher=uas in every 200, but RFC 4028 makes the 200 keep a refresher that the INVITE has chosen.
    reading: The simulator keeps the INVITE's choice. A client that answers uas all the same gets a warning.
