@24.281/7.2.4 @client
Feature: The client subscribes to its user's service settings

  Scenario: The client asks for the settings
    When alice asks for the settings
    Then the client subscribes to the settings [subscribe]
    And it meets clause 7.2.4
