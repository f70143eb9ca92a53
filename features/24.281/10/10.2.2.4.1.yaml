clause: 24.281/10.2.2.4.1
title: The controlling function invites the called user
role: controlling
second-hand: true
# Whom the INVITE names is judged under H.3, and its other content under 10.2.2.4.2 step 11.
requirements:
  - step: key
    basis: essential
    text: The INVITE keeps the I_MESSAGE in the key-mgmt attribute of the caller's SDP offer.
  - step: timer
    text: The private call timer starts with the INVITE, so the BYE at the maximum duration comes no later for the time spent ringing.
  - step: crossed
    basis: essential
    text: If the called user's 200 crosses the CANCEL of a call that has been given up, that user gets a BYE.
