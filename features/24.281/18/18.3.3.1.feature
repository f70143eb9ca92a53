@24.281/18.3.3.1 @client @needs-location-reporting
Feature: The client answers a location request

  Background:
    Given everyone accepts every request

  Scenario: Each request gets a report that bears its ID
    Given the participating function sends a location configuration for alice
    When the participating function sends a location request for alice
    Then the participating function receives 200 [accepted]
    And the participating function receives a location report within 1 seconds [report]
    And its location/Report/@ReportID is asked [id]
    When the participating function sends a location request for alice with:
      | location/Request/@RequestId | "Again & again" |
    Then the participating function receives a location report within 1 seconds [report]
    And its location/Report/@ReportID is "Again & again" [id]
