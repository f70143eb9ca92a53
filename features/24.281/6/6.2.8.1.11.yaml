clause: 24.281/6.2.8.1.11
title: The client cancels a group's imminent peril
role: client
requirements:
  - step: "0"
    text: The client sends a re-INVITE, whether its own user or another began the imminent peril.
  - step: "1"
    text: It has <imminentperil-ind> false.
  - step: "2"
    text: MVIG becomes cancel-pending.
  - step: on-failure
    basis: second-hand
    text: When the cancellation is refused, MVIG goes back to in-progress.
