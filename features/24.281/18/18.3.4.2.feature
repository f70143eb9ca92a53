@24.281/18.3.4.2 @client @needs-location-reporting
Feature: The client sends a location report

  Background:
    Given everyone accepts every request

  Scenario: The report goes to whoever configured it
    When the participating function sends a location configuration for alice, on receipt with:
      | P-Asserted-Identity | the terminating function |
    Then the participating function receives a location report within 2 seconds [18.3.4.1/event]
    And it meets clause 18.3.4.2
    And it has:
      | Request-URI                                       | the terminating function | [address]             |
      | location/Report/CurrentLocation/CurrentCoordinate | present                  | [location]            |
      | location/Report/@ReportType                       | NonEmergency or absent   | [type]                |
      | location/Report/TriggerId                         | on-receipt               | [18.3.4.1/trigger-id] |
