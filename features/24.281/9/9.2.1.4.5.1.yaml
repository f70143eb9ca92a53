clause: 24.281/9.2.1.4.5.1
title: The controlling function takes a user back into a prearranged call
role: controlling
second-hand: true
carried-out: answer
requirements:
  - step: ended
    refusal: { status: 404 }
    text: An INVITE to the session identity of a call that has ended gets 404, and no member gets an INVITE for it.
  - step: media
    refusal: { status: 488 }
    text: An INVITE to a session identity that offers no MCVideo codec gets 488.
  - step: tags
    refusal: { status: 403 }
    text: One whose Accept-Contact lacks either MCVideo feature tag gets 403.
  - step: "6"
    refusal: { status: 403, warning: 121 }
    text: One from a user whom the group's rules do not let join gets 403 with warning 121, whether or not the user is affiliated.
  - step: 6-right
    basis: essential
    text: Such an INVITE gets no 200.
    about: [refusal]
  - step: "8"
    refusal: { status: 403, warning: 120 }
    text: One from a member who is not affiliated gets 403 with warning 120.
  - step: full
    refusal: { status: 486, warning: 122 }
    text: One for a call that has its largest number of participants gets 486 with warning 122.
  - step: answer
    basis: essential
    text: Any other INVITE to the session identity of a running call gets 200.
  - step: same-call
    text: It causes no INVITE to the others, and its sender gets the re-INVITEs of that call.
    about: [unsent INVITE]
readings:
  - steps: [ended]
    defect: One source has a bare 404, and another adds warning 137.
    reading: mcvet sends a bare 404, and accepts any warning with it.
