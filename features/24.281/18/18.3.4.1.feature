@24.281/18.3.4.1 @client @needs-location-reporting
Feature: The client reports its location when a trigger fires

  Background:
    Given everyone accepts every request

  Scenario: A report follows each period
    When the participating function sends a location configuration for alice, every 1 seconds, every 1 seconds in an emergency
    Then the participating function receives a location report within 2 seconds [period]
    And the participating function receives a location report within 2 seconds [period]
    And its location/Report/TriggerId is every-1-seconds [trigger-id]

  Scenario Outline: The start of a <kind> call is reported
    Given the participating function sends a location configuration for alice, at a private call, at a group call
    And 1 seconds pass
    When alice asks to call <target>
    Then the participating function receives a location report within 1 seconds [event]
    And its location/Report/TriggerId is at-a-<kind>-call [trigger-id]

    Examples:
      | kind    | target |
      | private | bob    |
      | group   | fire-1 |

  Scenario: An emergency has triggers of its own
    Given alice asks to alert fire-1
    And the participating function receives a MESSAGE
    When the participating function sends a location configuration for alice, every 1 seconds, every 2 seconds in an emergency
    Then the participating function receives a location report within 3 seconds [period]
    And its location/Report/TriggerId is every-2-seconds-in-an-emergency [emergency]
    And its location/Report/@ReportType is Emergency [18.3.4.2/type]

  @slow
  Scenario: Reports keep the minimum interval
    When the participating function sends a location configuration for alice, every 2 seconds, 30 seconds apart
    And 15 seconds pass
    Then the participating function receives no MESSAGE of any kind [interval]
    And the participating function receives a location report within 20 seconds [period]
    And its location/Report/TriggerId is every-2-seconds [trigger-id]
    And the participating function receives no MESSAGE in the next 15 seconds [interval]
