@24.281/18.3.2.1 @client @needs-location-reporting
Feature: The client takes a location configuration

  Background:
    Given everyone accepts every request

  Scenario: An update keeps the earlier triggers
    When the participating function sends a location configuration for alice, at a private call
    Then the participating function receives 200 [accepted]
    When the participating function sends a location configuration for alice, as an update, at a group call
    Then the participating function receives 200 [accepted]
    When 1 seconds pass
    And alice asks to call bob
    Then the participating function receives a location report within 1 seconds [update]

  Scenario: A full configuration ends the earlier triggers
    Given the participating function sends a location configuration for alice, every 2 seconds
    When the participating function sends a location configuration for alice, at a group call
    Then the participating function receives 200 [accepted]
    # A report that was already on its way is no fault, so the watch begins with a later stimulus.
    When 2 seconds pass
    And the participating function sends a location configuration for alice, at a group call
    And 3 seconds pass
    Then the participating function receives no MESSAGE of any kind [full]
