clause: 24.281/9.2.1.2.1.2
title: The client is invited to a prearranged call
role: client
second-hand: true
# Clauses 6.2.3.1 and 6.2.3.2 say what the 200 has, and how the user declines.
requirements:
  - step: automatic
    text: A client that is set to answer automatically gives 200 to an INVITE with Answer-Mode Auto, without the user's doing.
    about: [2xx]
  - step: final
    basis: essential
    text: An INVITE to a group call gets a final response, 200 or a refusal, at the latest when the user answers.
    about: [sent 200]
  # A client may refuse for a reason of its own.
  - step: answer
    text: An INVITE to a group call gets 200, at the latest when the user answers.
  - step: emergency
    text: With <emergency-ind> true, MVEG of that group becomes in-progress, and that of no other.
  - step: peril
    text: With <imminentperil-ind> true, MVIG becomes in-progress.
