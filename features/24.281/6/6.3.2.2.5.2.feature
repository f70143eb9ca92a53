@24.281/6.3.2.2.5.2 @participating
Feature: The participating function has a call answered automatically

  Scenario Outline: A <kind> that names no mode follows the client's setting
    When the controlling function sends a <kind> to <whom> with:
      | mcvideo-calling-user-id | alice |
    Then bob receives an INVITE
    And its Answer-Mode is Auto [setting]
    And the controlling function receives no 2xx [on-200-early]
    And the controlling function receives 183 [1]
    And the rest applies only if it came
    And its P-Answer-State is Unconfirmed [1-state]
    And it has no SDP [1-sdp]
    When bob answers 200
    Then the controlling function receives 200 [on-200]

    Examples:
      | kind         | whom           |
      | private call | bob            |
      | group call   | bob and fire-2 |

  Scenario: A forced answer outweighs a manual setting
    When the controlling function sends a private call to walt with:
      | mcvideo-calling-user-id | alice |
      | Priv-Answer-Mode        | Auto  |
    Then walt receives an INVITE
    And it meets clause 6.3.2.2.5.2
    And the controlling function receives 183 [1]
    And the rest applies only if it came
    And its P-Answer-State is Unconfirmed [1-state]

  Scenario: An automatic answer is asked of a client that is set to manual
    When the controlling function sends a private call to walt with:
      | mcvideo-calling-user-id | alice |
      | Answer-Mode             | Auto  |
    Then walt receives an INVITE
    And it meets clause 6.3.2.2.5.2
    When walt answers 183
    Then the controlling function is not told that the client will answer [1-unsure]

  Scenario: An automatic answer is asked of a client that is set to it
    When the controlling function sends a private call to bob with:
      | mcvideo-calling-user-id | alice |
      | Answer-Mode             | Auto  |
    Then bob receives an INVITE
    And it meets clause 6.3.2.2.5.2
    And the controlling function receives 183 [1]
