clause: 24.281/6.3.4.1.3
title: The non-controlling function reports who is transmitting
role: non-controlling
requirements:
  - step: trigger
    basis: second-hand
    text: The INFO is sent when a call in which somebody is transmitting is brought into a temporary group's call.
  - step: package
    text: As RFC 6086 asks, the INFO goes only to a controlling function that named the package in Recv-Info.
    about: [unsent INFO]
  - step: "1"
    text: The INFO has Info-Package g.3gpp.mcvideo-transmission-request.
  - step: "2"
    text: Its mcvideo-info has the temporary group in <mcvideo-request-uri> and the constituent group in <mcvideo-calling-group-id>.
  - step: "3"
    text: It has a transmission request body whose Content-Disposition is Info-Package.
  - step: 3a
    text: For each client that is transmitting, that body has an <ssrc>.
  - step: 3b
    text: For each, it has the <transmission-priority>.
  - step: 3c
    text: For each, it has the user's MCVideo ID in <user-id>.
  - step: 3d
    text: For each, <track-info> has the <queueing-capability>.
  - step: 3e
    text: For each, <track-info> has the <participant-type>.
  - step: 3f
    text: For each, <track-info> has at least one <transmission-participant-reference>.
  - step: 3f-order
    text: The references stand in the order that the media plane's Track Info field gives them.
    excluded: Only the media plane of TS 24.581 shows that order.
  - step: 3g
    basis: second-hand
    text: Any further information is in <transmission-indicator>, as the 16 bits of the media plane's field.
readings:
  - steps: [trigger]
    defect: The clause does not say when the INFO is sent.
    reading: It is sent when a call in which somebody transmits is brought into a temporary group's call. Sending none is a warning.
  - steps: [3]
    defect: Step 3 does not say where Content-Disposition stands.
    reading: It stands on the part. On the whole multipart body, it is accepted too (RFC 6086).
  - steps: [3a, 3b, 3c, 3d, 3e, 3f, 3g]
    defect: The schema of the body in step 3 was not available, and only the media plane shows who transmits.
    reading: Elements are found by name, in one body or several. A body that names nobody is inconclusive.
