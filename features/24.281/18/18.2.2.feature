@24.281/18.2.2 @participating @server @needs-location-request
Feature: The participating function configures a client's location reports

  Background:
    Given everyone accepts every request

  Scenario: The configuration goes to each listed user, and to nobody else
    When xena sends a location configuration for carol-elsewhere and bob and alice, every 900 seconds, at a group call
    Then xena receives 200 [accepted]
    And bob receives a location configuration [targets]
    And it meets clause 18.2.2
    And it has:
      | mcvideo-request-uri                                                 | bob               | [user]    |
      | location/Configuration/TriggeringCriteria/PeriodicReport            | 900               | [content] |
      | location/Configuration/TriggeringCriteria/PeriodicReport/@TriggerId | every-900-seconds | [content] |
    And alice receives a location configuration [targets]
    And its mcvideo-request-uri is alice [user]
    And carol receives no MESSAGE of any kind [nobody-else]

  Scenario: A trigger that has no ID is given one
    When xena sends a location configuration for bob, every 600 seconds with:
      | location/Configuration/TriggeringCriteria/PeriodicReport/@TriggerId | absent |
    Then bob receives a location configuration [targets]
    And it has a location/Configuration/TriggeringCriteria/PeriodicReport/@TriggerId [trigger-id]

  Scenario: The right to ask for a location is no right to configure
    When wendy sends a location configuration for bob, every 900 seconds
    Then wendy receives 4xx [right]
    And wendy receives 403 with warning 193 [right-warning]
    And bob receives no MESSAGE of any kind [right]

  Scenario: The list is looked at before the right
    When wendy sends a location configuration for nobody, every 900 seconds
    Then wendy receives 403 with warning 191 [list]
