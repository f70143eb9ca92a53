clause: 24.281/6.3
title: What the INVITE of every function has
role: any
supporting: true
requirements:
  - step: offer
    basis: essential
    text: The INVITE by which a function starts a call or passes one on has an SDP offer.
