clause: 24.281/6
title: What every procedure has in common
role: any
supporting: true
requirements:
  - step: release
    text: When one party ends a call that a function joins to one other party, the function ends it for the other too.
  - step: cancel
    text: When a caller cancels such a call, the function cancels the invitations that it has sent for it.
  - step: once
    text: One request, or one action of a user, does not have the same request sent twice to one party.
  - step: refused
    text: A request that a function has refused is not sent on.
  - step: forced-answer
    text: A private call is sent on with a forced automatic answer only if it came with one.
  - step: priority
    text: A participating function does not send a request on at a priority, or with an alert, that it neither had nor asked for.
