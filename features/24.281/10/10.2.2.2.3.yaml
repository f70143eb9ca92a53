clause: 24.281/10.2.2.2.3
title: The client receives a re-INVITE in a private call
role: client
second-hand: true
requirements:
  - step: final
    basis: essential
    text: A re-INVITE that raises or cancels the emergency gets a final response, 200 or a refusal.
    about: [sent 200]
  - step: answered
    text: A re-INVITE that raises or cancels the emergency gets 200, without the user's answer.
  - step: upgrade
    text: On <emergency-ind> true, MVEPP for the other user becomes in-progress.
  - step: upgrade-shown
    level: should
    text: The client shows the emergency.
  - step: cancel
    text: On <emergency-ind> false, MVEPP for the other user becomes no-emergency.
  - step: cancel-call
    text: On <emergency-ind> false, MVEPC for the other user goes from granted to capable.
  - step: cancel-shown
    level: should
    text: The client shows that the emergency is cancelled.
