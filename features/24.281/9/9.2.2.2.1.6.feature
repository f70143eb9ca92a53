@24.281/9.2.2.2.1.6 @client
Feature: The client is invited to a priority call on a chat group

  Scenario: An emergency call
    When the participating function sends a group call to bob and fire-1 with:
      | emergency-ind           | true      |
      | alert-ind               | false     |
      | Resource-Priority       | emergency |
      | mcvideo-calling-user-id | alice     |
      | Answer-Mode             | Auto      |
    And bob answers if the client waits for that
    Then the participating function receives 2xx or 4xx or 6xx [final]
    And the participating function receives 200 [answer]
    And the rest applies only if it came
    And the rest applies only if it is a 2xx
    And bob's MVEG for fire-1 is in-progress [emergency]

  Scenario: An imminent peril call
    When the participating function sends a group call to bob and fire-1 with:
      | imminentperil-ind       | true           |
      | Resource-Priority       | imminent peril |
      | mcvideo-calling-user-id | alice          |
      | Answer-Mode             | Auto           |
    And bob answers if the client waits for that
    Then the participating function receives 2xx or 4xx or 6xx [final]
    And the participating function receives 200 [answer]
    And the rest applies only if it came
    And the rest applies only if it is a 2xx
    And bob's MVIG for fire-1 is in-progress [peril]
