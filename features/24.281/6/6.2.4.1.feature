@24.281/6.2.4.1 @client
Feature: The client leaves a group call

  Scenario: The user leaves the earlier of two group calls, and then the other
    Given alice is in a call with fire-1
    And alice is also in a call with fire-2
    When alice asks to end the call with fire-1
    Then the participating function receives a BYE [bye]
    And it belongs to the first call [only]
    And no other BYE is sent [only]
    When alice asks to hang up
    Then the participating function receives a BYE [bye]

  Scenario: An invited member leaves
    Given the participating function sends a group call to bob and fire-2 with:
      | mcvideo-calling-user-id | alice |
      | Answer-Mode             | Auto  |
    And bob answers if the client waits for that
    And the participating function receives 200
    When bob asks to end the call with fire-2
    Then the participating function receives a BYE [bye]
