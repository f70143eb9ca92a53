clause: 24.281/9.2.1.2.1.6
title: The client receives a re-INVITE in a prearranged call
role: client
second-hand: true
requirements:
  - step: final
    basis: essential
    text: A re-INVITE that changes the call's priority gets a final response, 200 or a refusal.
    about: [sent 200]
  # A client may refuse for a reason of its own.
  - step: answer
    text: A re-INVITE that changes the call's priority gets 200, without the user's doing.
  - step: emergency
    text: With <emergency-ind> true, MVEG becomes in-progress.
  - step: emergency-peril
    text: With <emergency-ind> true, MVIG and MVIGC return to their first states.
  - step: cancelled
    text: With <emergency-ind> false, MVEG becomes no-emergency, and a granted MVEGC becomes capable.
  - step: peril
    text: With <imminentperil-ind> true, MVIG becomes in-progress.
  - step: peril-cancelled
    text: With <imminentperil-ind> false, MVIG becomes no-imminent-peril, even beside <emergency-ind> false.
