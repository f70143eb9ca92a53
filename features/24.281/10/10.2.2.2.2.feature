@24.281/10.2.2.2.2 @client
Feature: The client is called in a private call

  Scenario: A forced answer does not wait for the user
    When the participating function sends a private call to bob with:
      | mcvideo-calling-user-id | alice |
      | Priv-Answer-Mode        | Auto  |
    Then the participating function receives 200 [7-forced]
    And the rest applies only if it came
    And the rest applies only if it is a 2xx
    And its SDP answers the offer [RFC3264/6/answer]

  Scenario Outline: A call that asks for <mode> commencement is answered
    When the participating function sends a private call to bob with:
      | mcvideo-calling-user-id | alice   |
      | Answer-Mode             | <value> |
    And bob answers if the client waits for that
    Then the participating function receives 2xx or 4xx or 6xx [final]
    And the participating function receives 200 [answered]
    And the rest applies only if it came
    And the rest applies only if it is a 2xx
    And its SDP answers the offer [RFC3264/6/answer]

    Examples:
      | mode      | value  |
      | automatic | Auto   |
      | manual    | Manual |

  Scenario: A privileged request for a manual answer waits for the user, even after a forced call
    Given the participating function sends a private call to bob with:
      | mcvideo-calling-user-id | alice |
      | Priv-Answer-Mode        | Auto  |
    And bob answers if the client waits for that
    And every call ends
    When the participating function sends a private call to bob with:
      | mcvideo-calling-user-id | alice  |
      | Priv-Answer-Mode        | Manual |
    Then the participating function receives 180 [8]
    And the rest applies only if it came
    And the participating function receives no 2xx [8]
    When bob asks to answer
    Then the participating function receives 200 [6.2.3.2/accepted]

  Scenario: A caller gives up, and the user answers the next caller
    Given the participating function sends a private call to bob with:
      | mcvideo-calling-user-id | alice  |
      | Answer-Mode             | Manual |
      | Priv-Answer-Mode        | Manual |
    And the participating function receives 180 or 2xx
    And the rest applies only if it is a 180
    And the participating function receives no 2xx
    When the participating function cancels the INVITE
    Then the participating function receives 2xx or 4xx or 6xx [cancel]
    And the participating function receives 487 [cancel-status]
    When the participating function sends a private call to bob with:
      | mcvideo-calling-user-id | carol  |
      | Answer-Mode             | Manual |
    And bob answers if the client waits for that
    Then the participating function receives 2xx or 4xx or 6xx [final]
    And the participating function receives 200 [answered]

  Scenario: One of two callers gives up, and the user answers the other
    Given the participating function sends a private call to bob with:
      | mcvideo-calling-user-id | alice  |
      | Answer-Mode             | Manual |
    And the participating function receives 180 or 2xx
    And the rest applies only if it is a 180
    And the participating function sends a private call to bob with:
      | mcvideo-calling-user-id | carol  |
      | Answer-Mode             | Manual |
    And the participating function receives 180 or 2xx or 4xx or 6xx
    And the rest applies only if it is a 180
    When the participating function cancels the INVITE
    Then the participating function receives 2xx or 4xx or 6xx [cancel]
    And the rest applies only if it is a 4xx or 6xx
    When bob asks to answer
    Then the participating function receives 200 in the first call [answered]

  @needs-end-to-end-security
  Scenario: The refusal of a forged signature says why
    When the participating function offers bob a call from alice with a forged signature
    Then the participating function receives 4xx or 5xx or 6xx [F.1.3/values.19a-i-forged]
    And its Warning is 136 [4d]
