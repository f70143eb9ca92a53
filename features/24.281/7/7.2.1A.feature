@24.281/7.2.1A @client
Feature: The client keeps up its service settings, and logs off

  Background:
    Given alice asks to log off

  Scenario: The client logs off, and on again
    Given alice asks to log on
    And the client publishes its settings within 10 seconds
    And it meets clause 7.2.1A
    When alice asks to log off
    Then the client logs off [log-off]
    And it names the latest publication [entity-tag]
    When alice asks to log on
    Then the client registers [7.2.1/register]

  @slow
  Scenario: Settings that are granted for a short time are refreshed
    Given the participating function grants publications for 40 seconds
    And alice asks to log on
    And the client publishes its settings within 10 seconds
    Then the client refreshes its settings within 40 seconds [refresh]
    And it meets clause 7.2.1A
    And it names the latest publication [entity-tag]
    And the client refreshes its settings within 40 seconds [refresh]
    And it names the latest publication [entity-tag]

  @slow
  Scenario: Settings that the server has lost are published again
    Given the participating function grants publications for 40 seconds
    And alice asks to log on
    And the client publishes its settings within 10 seconds
    When the participating function forgets the publications
    Then the client publishes its settings afresh within 40 seconds [lost]
