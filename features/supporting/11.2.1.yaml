clause: 24.281/11.2.1
title: The client raises and cancels an emergency alert
role: client
supporting: true
requirements:
  - step: address
    basis: essential
    text: The MESSAGE goes to the participating function's identity.
  - step: icsi
    basis: essential
    text: An alert's Accept-Contact has the MCVideo ICSI, without which the controlling function refuses it (11.2.3.1 step 2).
