@24.281/6.3.2.2.6.2
Feature: The participating function has a call answered by the user

  @participating
  Rule: The function alone

    Scenario: A private call that asks for a manual answer rings, though the client is set to automatic
      When the controlling function sends a private call to bob with:
        | mcvideo-calling-user-id | alice  |
        | Answer-Mode             | Manual |
      Then bob receives an INVITE
      And it meets clause 6.3.2.2.6.2
      And the controlling function is not told that the client will answer [unsure]
      When bob answers 180
      Then the controlling function receives 180 [on-180]

    Scenario: A privileged request for a manual answer outweighs an automatic setting
      When the controlling function sends a private call to bob with:
        | mcvideo-calling-user-id | alice  |
        | Priv-Answer-Mode        | Manual |
      Then bob receives an INVITE
      And the controlling function is not told that the client will answer [unsure]
      When bob answers 180
      Then the controlling function receives 180 [on-180]

    Scenario: Each user's own setting fills in the mode
      Given the controlling function sends a private call to bob with:
        | mcvideo-calling-user-id | alice |
      And bob receives an INVITE
      When the controlling function sends a private call to walt with:
        | mcvideo-calling-user-id | carol |
      Then walt receives an INVITE
      And its Answer-Mode is Manual [setting]
      When walt answers 183
      Then the controlling function is not told that the client will answer [unsure]

    Scenario: The latest published setting counts
      Given dave has published the manual answer mode
      When the controlling function sends a private call to dave with:
        | mcvideo-calling-user-id | alice |
      Then dave receives an INVITE
      And its Answer-Mode is Manual [setting]
      Given every call ends
      And dave has published the automatic answer mode
      When the controlling function sends a private call to dave with:
        | mcvideo-calling-user-id | alice |
      Then dave receives an INVITE
      And its Answer-Mode is Auto [6.3.2.2.5.2/setting]

    Scenario: A group call follows a manual setting, and the client's progress is passed back
      When the controlling function sends a group call to walt and brief with:
        | mcvideo-calling-user-id | tilda |
      Then walt receives an INVITE
      And its Answer-Mode is Manual [setting]
      And the controlling function is not told that the client will answer [unsure]
      When walt answers 183
      Then the controlling function receives 183 [on-183]
      And the rest applies only if it came
      And it has no P-Answer-State [on-183-state]

  @server
  Rule: Through a combined server

    Scenario: Each member is invited in their own mode
      When tilda sends a group call to brief
      Then walt receives an INVITE
      And its Answer-Mode is Manual [setting]
      And vera receives an INVITE
      And its Answer-Mode is Auto [6.3.2.2.5.2/setting]
