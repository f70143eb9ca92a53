@24.281/9.2.1.2.1.2 @client
Feature: The client is invited to a prearranged call

  Scenario: An ordinary call is answered at once
    When the participating function sends a group call to bob and fire-2 with:
      | mcvideo-calling-user-id | alice |
      | Answer-Mode             | Auto  |
    Then the participating function receives 200 [automatic]

  Scenario: An emergency call, which the user answers
    When the participating function sends a group call to bob and fire-2 with:
      | emergency-ind           | true      |
      | alert-ind               | false     |
      | Resource-Priority       | emergency |
      | mcvideo-calling-user-id | alice     |
      | Answer-Mode             | Manual    |
    And bob answers if the client waits for that
    Then the participating function receives 2xx or 4xx or 6xx [final]
    And the participating function receives 200 [answer]
    And the rest applies only if it came
    And the rest applies only if it is a 2xx
    And bob's MVEG for fire-2 is in-progress [emergency]
    And bob's MVEG for fire-1 is no-emergency [emergency]

  Scenario: An imminent peril call
    When the participating function sends a group call to bob and fire-2 with:
      | imminentperil-ind       | true           |
      | Resource-Priority       | imminent peril |
      | mcvideo-calling-user-id | alice          |
      | Answer-Mode             | Auto           |
    And bob answers if the client waits for that
    Then the participating function receives 2xx or 4xx or 6xx [final]
    And the participating function receives 200 [answer]
    And the rest applies only if it came
    And the rest applies only if it is a 2xx
    And bob's MVIG for fire-2 is in-progress [peril]
