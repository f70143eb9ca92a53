clause: 24.281/10.2.5
title: The network ends a private call
role: client
second-hand: true
# The steps are the numbers of the subclauses.
requirements:
  - step: "2"
    basis: essential
    text: When the network ends one call, the client sends no BYE in another.
  - step: 2-over
    basis: essential
    text: The other call goes on, so the client sends a BYE in it when the user ends it.
  - step: 2-viewed
    text: The client of a user who was viewed at another's request does not show "call ended", as in MCPTT's ambient listening.
  - step: 3.2.1
    role: participating
    basis: essential
    text: The participating function sends the controlling function's BYE to that call's client, and no BYE to another.
  - step: "4"
    role: controlling
    basis: essential
    text: When the controlling function ends a call, both users get a BYE.
