@24.281/9.2.1.2.4.1 @client
Feature: The client rejoins a prearranged call

  Scenario: The user leaves a call and rejoins it
    Given alice is in a call with fire-2
    And alice asks to hang up
    And the participating function receives a BYE
    When alice asks to rejoin the call on fire-2
    Then the participating function receives an INVITE [invite]
    And the rest applies only if it came
    And it rejoins the first call [session]
    And its mcvideo-request-uri is fire-2 [group]
    And it meets clause 9.2.1.2.1.1

  Scenario: The user rejoins a call to which the client was invited
    Given the participating function sends a group call to bob and fire-2 with:
      | mcvideo-calling-user-id | alice |
      | Answer-Mode             | Auto  |
    And bob answers if the client waits for that
    And the participating function receives 200
    And bob asks to hang up
    And the participating function receives a BYE
    When bob asks to rejoin the call on fire-2
    Then the participating function receives an INVITE [invite]
    And the rest applies only if it came
    And it rejoins the first call [session]
