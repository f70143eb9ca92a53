clause: 24.281/9.2.2.2.1.6
title: The client is invited to a priority call on a chat group
role: client
second-hand: true
requirements:
  - step: final
    basis: essential
    text: An INVITE to a priority call on a chat group gets a final response, 200 or a refusal, at the latest when the user answers.
    about: [sent 200]
  # A client may refuse for a reason of its own.
  - step: answer
    text: An INVITE to an emergency or imminent peril call on a chat group gets 200, at the latest when the user answers.
  - step: emergency
    text: With <emergency-ind> true, MVEG becomes in-progress.
  - step: peril
    text: With <imminentperil-ind> true, MVIG becomes in-progress.
