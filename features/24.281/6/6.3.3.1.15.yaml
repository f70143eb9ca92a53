clause: 24.281/6.3.3.1.15
title: A group's emergency reaches its time limit
role: controlling
second-hand: true
requirements:
  - step: not-before
    text: No re-INVITE ends a group's emergency before timer TNG2 has run for the configured time.
    about: [emergency-limit]
  - step: participants
    text: When TNG2 expires, each participant gets a re-INVITE with <emergency-ind> false.
  - step: priority
    text: That re-INVITE has the normal Resource-Priority.
  - step: outside
    text: Each affiliated member outside the call gets a MESSAGE with <emergency-ind> false.
  - step: call
    text: The call goes on, so no BYE is sent.
  - step: stopped
    text: A cancellation stops TNG2, so no re-INVITE ends a later emergency early.
    about: [emergency-limit]
