clause: 24.281/6.3.2.1.7
title: The participating function makes a re-INVITE from a re-INVITE
role: participating
requirements:
  - step: "1"
    text: A resource list that names the invited user is passed on.
  - step: 1-disposition
    basis: second-hand
    text: That list keeps the disposition recipient-list (RFC 5366).
  - step: "2"
    text: What the mcvideo-info body says is passed on.
  - step: 2-unknown
    level: should
    text: Elements that the function does not know are passed on too, although F.1.3 has it ignore them.
  - step: "3"
    text: A location body is passed on.
readings:
  - steps: [1, 2, 3]
    defect: The clause does not say from which side the re-INVITE comes.
    reading: It may come from either. Towards a client, only the emergency indicator is checked.
  - steps: [1-disposition]
    defect: Step 1 copies a re-INVITE's list by RFC 5366, which gives such a list no meaning.
    reading: Dropping its recipient-list disposition is a warning. In a request outside a dialog, it fails.
