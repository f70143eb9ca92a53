clause: 24.281/9.2.4.2.2
title: The client changes its selected group on request
role: client
requirements:
  - step: 1a
    text: When affiliation is required, the client publishes its wish to affiliate to the group.
  - step: 1a-parties
    basis: essential
    text: That PUBLISH goes to the participating function, and is for this user.
  - step: 1a-form
    basis: second-hand
    text: That PUBLISH is of the presence event and for the MCVideo service, names the client, and asks for no expiry.
  - step: 1b
    basis: second-hand
    text: The client then subscribes to its affiliation status (clause 8.2.1.3), unless it has a subscription.
  - step: 1c
    text: Only the NOTIFY with the <p-id> of that PUBLISH tells the client how the affiliation went.
  - step: 2a
    text: The group becomes the selected one if no affiliation was required or if it succeeded, and not if it failed.
  - step: 2b
    text: The client knows whether its selected group did change.
    about: [<selected-group-change-outcome>]
  - step: 3a
    text: The response's P-Preferred-Service is the MCVideo ICSI.
  - step: 3b
    text: An Accept-Contact has the MCVideo ICSI, with require and explicit.
  - step: 3c
    level: may
    text: The response can name one of the user's public identities in P-Preferred-Identity.
  - step: 3d
    text: A resource list names the user who asked for the change.
  - step: 3e-i
    text: The element <mcvideo-request-uri> is the group.
  - step: 3e-ii
    text: The response gives an outcome.
  - step: 3e-ii-A
    text: The response type is group-selection-change-response.
  - step: 3e-ii-B
    text: When the group was selected, the outcome is success.
  - step: 3e-ii-C-I
    text: When the required affiliation failed, the outcome is fail.
  - step: 3e-ii-C-II
    text: When the group could not be selected, the outcome is fail.
  - step: "4"
    level: should
    text: The user is told whether the change succeeded.
  - step: "5"
    text: The Request-URI is the identity of the user's participating function.
  - step: "6"
    text: The client sends the response as a MESSAGE.
readings:
  - steps: [1b]
    defect: '"Already invoked" in step 1b may mean before the test, or a subscription that has ended.'
    reading: A missing SUBSCRIBE is inconclusive, or a warning once mcvet has ended the subscription.
  - steps: [2a]
    defect: Step 2 says nothing of <affiliation-required> set to false.
    reading: The simulated client treats it as absent. This is not tested.
