clause: 24.281/18.3.2.1
title: The client takes a location configuration
role: client
second-hand: true
requirements:
  - step: accepted
    text: A MESSAGE with a location Configuration gets 200.
  - step: full
    text: A Configuration whose ConfigScope is Full replaces the one before, so that no MESSAGE reports on a trigger that it lacks.
    about: [unsent MESSAGE]
  - step: update
    text: A Configuration whose ConfigScope is Update adds to the one before, so that a MESSAGE still reports on an earlier trigger.
    about: [sent MESSAGE]
