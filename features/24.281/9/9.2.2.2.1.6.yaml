clause: 24.281/9.2.2.2.1.6
title: The client is invited to a priority call on a chat group
role: client
second-hand: true
requirements:
  - step: answer
    basis: essential
    text: An INVITE to an emergency or imminent peril call on a chat group gets 200, at the latest when the user answers.
  - step: emergency
    text: With <emergency-ind> true, MVEG becomes in-progress.
  - step: peril
    text: With <imminentperil-ind> true, MVIG becomes in-progress.
