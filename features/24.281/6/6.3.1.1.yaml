clause: 24.281/6.3.1.1
title: The server tells the kinds of initial INVITE apart
role: controlling
requirements:
  - step: originating
    role: participating
    text: An INVITE to the participating function's identity, unless that is the one for pre-established sessions, is a user's outgoing call.
  - step: terminating
    role: participating
    text: An INVITE to the terminating participating function's identity is a call for one of its users.
  - step: private
    text: An INVITE to the identity for private calls, with no isfocus in Contact, is a private call to control.
  - step: group
    text: An INVITE to the identity that serves a group, with no isfocus in Contact, is a group call to control.
  - step: ambient
    text: An INVITE to the identity for ambient viewing, with no isfocus in Contact, is an ambient viewing call to control.
  - step: from-controlling
    role: non-controlling
    text: An INVITE for a group with isfocus in Contact comes from a controlling function, and brings the group into its call.
    about: [received ;isfocus]
  - step: from-participating
    role: non-controlling
    text: An INVITE for a group with no isfocus in Contact comes from a participating function, and is that user's own call.
    about: [unsent INVITE]
  - step: from-participating-answer
    role: non-controlling
    basis: second-hand
    text: That call is accepted if the user is a member of the group.
  - step: from-participating-outsider
    role: non-controlling
    basis: essential
    text: That call is refused if the user is not a member of the group.
readings:
  - steps: [private, ambient]
    defect: An INVITE with isfocus for a private or ambient viewing call is none of the listed kinds.
    reading: Such an INVITE is not judged.
  - steps: [from-participating, from-participating-answer, from-participating-outsider]
    defect: For the last kind of INVITE, the text on what a non-controlling function does with a user's own call was not available.
    reading: An outsider's call must be refused, and bring nobody in. Refusing a member is a warning.
