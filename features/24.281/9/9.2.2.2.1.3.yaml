clause: 24.281/9.2.2.2.1.3
title: The client cancels the in-progress emergency of a chat group
role: client
requirements:
  - step: 1a
    level: should
    text: A user who may not cancel the group's emergency is told so.
  - step: 1b
    text: For such a user, the client sends nothing and changes no state.
  - step: "2"
    text: To cancel the user's own emergency, and maybe the user's alert, the body is as clause 6.2.8.1.3 says.
  - step: "3"
    text: To cancel another user's emergency, and maybe that user's alert, the body is as clause 6.2.8.1.14 says.
  - step: "4"
    text: In an on-demand session, the re-INVITE has an SDP offer.
  - step: "5"
    text: The re-INVITE has the Resource-Priority of a normal call.
  - step: "6"
    text: The client sends a re-INVITE.
  - step: on-2xx.1
    text: On 2xx, MVEG becomes no-emergency.
  - step: on-2xx.2
    text: On 2xx, MVEGC becomes capable.
  - step: on-2xx.3
    text: On 2xx without warning 149, the user's own alert that was being cancelled becomes no-alert.
  - step: on-failure.1
    text: On a refusal, MVEG goes back to in-progress.
  - step: on-failure.2
    text: On a refusal with <alert-ind> true, the user's own alert goes back to initiated.
  - step: on-failure.3
    text: On a refusal with no <alert-ind>, MVEA goes back to what it was before.
  - step: on-info
    text: An INFO in the session is handled as clause 6.2.8.1.13 says.
readings:
  - steps: [2, 3]
    defect: Steps 2 and 3 do not say what <alert-ind> is when no alert is cancelled.
    reading: mcvet sends none, and accepts none or true.
  - steps: [on-failure.3]
    defect: In step 3 on a refusal, "did not contain an <originated-by>" has the response as its subject.
    reading: The re-INVITE is meant, as in step 2.
