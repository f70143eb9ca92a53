clause: 24.281/11.2.3.1
title: The controlling function handles an emergency alert
role: controlling
carried-out: 4b-iv
requirements:
  - step: "1"
    level: may
    text: The function refuses the request with 500 when it lacks resources.
    excluded: Congestion cannot be brought about from outside. A 500 makes a scenario inconclusive.
  - step: "2"
    refusal: { status: 403 }
    text: A request whose Accept-Contact lacks the MCVideo ICSI gets 403, and goes no further.
  - step: 2A
    refusal: { status: 403, warning: 168 }
    text: An alert on a group for preconfigured use only gets 403 with warning 168, and goes no further.
  - step: "3"
    text: A request with <alert-ind> false is handled as the cancelling of an alert, not as an alert.
    about: [<alert-ind>]
  - step: 3-cancel
    basis: essential
    text: The cancellation is accepted, and the other members are told.
  - step: 3-right
    basis: essential
    text: Only a user who may cancel alerts cancels another user's, and after any other user's try nobody is told.
  - step: 3-originator
    basis: second-hand
    text: When one user cancels another's alert, the members are told whose it was, in <originated-by>.
  - step: 4a
    refusal: { status: 403 }
    text: An alert that the user may not raise gets 403.
  - step: 4a-group
    refusal: { status: 403 }
    basis: essential
    text: An alert gets 403 if the group forbids alerts or is not the user's dedicated one, and is accepted otherwise.
  - step: 4a-i
    text: That 403 has an mcvideo-info body with <alert-ind> false.
  - step: 4a-ii
    text: After that 403, nobody is notified and the sender is not affiliated.
  - step: 4b-i-I
    refusal: { status: 403, warning: 120 }
    text: For a sender who is not affiliated, the function checks whether the sender is eligible to be.
  - step: 4b-i-II
    refusal: { status: 403, warning: 120 }
    text: A sender who is not eligible gets 403 with warning 120, and nobody is notified.
  - step: 4b-i-III
    text: An eligible sender, and no other, is affiliated implicitly.
  - step: 4b-ii-A
    text: Each of the other affiliated members, and nobody else, gets a notification of the alert.
  - step: 4b-ii-A-group
    basis: essential
    text: The notification names the group.
  - step: 4b-ii-A-content
    basis: second-hand
    text: The notification names the sender's organisation, and carries the sender's location.
  - step: 4b-ii-B
    text: The notification names the alerting user in <mcvideo-calling-user-id>.
  - step: 4b-ii-C
    text: The notifications are sent.
  - step: 4b-iii
    text: The function accepts an authorised alert with 200.
  - step: 4b-iii-A
    basis: second-hand
    text: The function remembers that the user has raised an alert, and says that it stands when it refuses to cancel it with an emergency.
    about: [<alert-ind>]
  - step: 4b-iv
    text: That 200 is sent.
  - step: 4b-v-A
    text: The receipt for the sender has <alert-ind> true.
  - step: 4b-v-B
    text: The receipt has <alert-ind-rcvd> true.
  - step: 4b-v-C
    text: The receipt has the client ID that the alert had.
  - step: 4b-vi
    text: The receipt is sent.
  - step: on-2xx
    text: A 2xx to a notification or receipt ends its transaction, so it is not sent again.
readings:
  - steps: [4a, 4b-i-II]
    defect: Steps 4a and 4b do not say whether a user outside the group is authorised to alert it.
    reading: mcvet sends 403 with warning 120. It also accepts the 403 of step 4a, which has <alert-ind> false.
  - steps: [4b-iii-A]
    defect: Step 4b iii A has the function remember an alert, but no available clause uses that.
    reading: By Release 19's 9.2.1.4.7, a refusal to cancel the alert with an emergency has <alert-ind> true. Anything else is a warning.
