clause: 24.281/12.2.2.1
title: The client pulls video from another user
role: client
second-hand: true
requirements:
  - step: sent
    basis: essential
    text: The client sends an INVITE, as for a private call (clause 10.2.2.2.1).
  - step: type
    basis: essential
    text: Its <session-type> is that of a one-to-one pull.
  - step: called
    basis: essential
    text: Its resource list has one entry, which is the other user.
  - step: release
    basis: essential
    text: When the user ends the pull, the client sends a BYE.
