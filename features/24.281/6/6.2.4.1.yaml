clause: 24.281/6.2.4.1
title: The client leaves a group call
role: client
second-hand: true
requirements:
  - step: bye
    basis: essential
    text: When the user leaves, the client sends a BYE in that call, whether it started the call or was invited.
  - step: only
    basis: essential
    text: The client sends no BYE in the call of another group.
