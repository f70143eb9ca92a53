clause: 24.281/13.2.2.1
title: The client pushes video to another user
role: client
second-hand: true
requirements:
  - step: sent
    basis: essential
    text: The client sends an INVITE, as for a private call (clause 10.2.2.2.1).
  - step: type
    basis: essential
    text: Its <session-type> is that of a one-to-one push.
  - step: called
    basis: essential
    text: Its resource list has one entry, which is the other user.
  - step: release
    basis: essential
    text: When the user ends the push, the client sends a BYE.
