clause: 24.281/6.3.2.1.3
title: The participating function makes an INVITE from an INVITE
role: participating
requirements:
  - step: "1"
    text: Every Accept-Contact and Reject-Contact value is passed on, with its tags and parameters.
  - step: "2"
    level: should
    text: The INVITE has Session-Expires.
  - step: 2-omitted
    level: should
    text: Session-Expires names no refresher.
  - step: 2-refresher
    text: If Session-Expires names a refresher, it is uac.
  - step: "3"
    text: Supported lists the timer option.
  - step: "4"
    text: P-Asserted-Identity is passed on unchanged. After Release 16 it may be the function's own.
  - step: "5"
    text: Contact carries the g.3gpp.mcvideo feature tag.
  - step: "6"
    text: P-Asserted-Service is the MCVideo ICSI.
  - step: "7"
    text: A resource list that names the invited user is passed on.
  - step: 7-disposition
    text: That list keeps the disposition recipient-list (RFC 5366).
  - step: "8"
    text: What the mcvideo-info body says is passed on.
  - step: 8-unknown
    level: should
    text: Elements that the function does not know are passed on too, although F.1.3 has it ignore them.
  - step: "9"
    text: A location body is passed on.
readings:
  - steps: [8, 8-unknown, 6.3.2.1.7/2, 6.3.2.1.7/2-unknown, 9.2.4.4/7, 9.2.4.4/7-unknown]
    defect: 6.3.2.1.3 step 8, 9.2.4.4 step 7 and similar steps copy the mcvideo-info body, but F.1.3 has its recipient ignore unknown elements.
    reading: Known elements must be kept. Dropping an unknown one is a warning in 6.3.2.1.3, 6.3.2.1.7 and 9.2.4.4, and is not judged elsewhere.
