@24.281/6.2.3.2 @client
Feature: The user answers or declines a call

  Scenario: The user declines a private call, and answers the next
    Given the participating function sends a private call to bob with:
      | mcvideo-calling-user-id | alice  |
      | Answer-Mode             | Manual |
    And bob's client waits for the user
    When bob asks to decline
    Then the participating function receives 4xx or 6xx [refused]
    And the participating function receives 480 with warning 110 [declined]
    When the participating function sends a private call to bob with:
      | mcvideo-calling-user-id | alice  |
      | Answer-Mode             | Manual |
    And bob's client waits for the user
    And bob asks to answer
    Then the participating function receives 200 [accepted]
    And it meets clause 6.2.3.1

  Scenario: The user declines a group call, and answers the next
    Given the participating function sends a group call to bob and fire-2 with:
      | mcvideo-calling-user-id | alice  |
      | Answer-Mode             | Manual |
    And bob's client waits for the user
    When bob asks to decline
    Then the participating function receives 4xx or 6xx [refused]
    And the participating function receives 480 with warning 110 [declined]
    When the participating function sends a group call to bob and fire-2 with:
      | mcvideo-calling-user-id | carol  |
      | Answer-Mode             | Manual |
    And bob's client waits for the user
    And bob asks to answer
    Then the participating function receives 200 [accepted]
    And it meets clause 6.2.3.1

  Scenario: A private call rings while it waits for the user
    Given the participating function sends a private call to bob with:
      | mcvideo-calling-user-id | alice  |
      | Answer-Mode             | Manual |
    And bob's client waits for the user
    Then the participating function receives 180 [ringing]
