clause: 24.281/9.2.1.4.6
title: Late entry into a prearranged call
role: controlling
second-hand: true
requirements:
  - step: invite
    text: A member who affiliates to a prearranged group during its call gets an INVITE, and nobody else does.
  - step: names
    basis: essential
    text: That INVITE has the member in <mcvideo-request-uri> and the group in <mcvideo-calling-group-id>.
  - step: state
    text: If the group is in an emergency, it has <emergency-ind> true.
  - step: only
    text: A member who affiliates to a chat group, or to a group that has no call, gets no INVITE.
    about: [unsent INVITE]
  - step: coverage
    text: A member who comes back into coverage during the call is invited too.
    excluded: How the function learns of that is outside the standard.
