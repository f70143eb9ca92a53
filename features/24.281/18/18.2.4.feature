@24.281/18.2.4 @participating @server @needs-location-reporting
Feature: The participating function takes a location report

  Background:
    Given everyone accepts every request

  Scenario: A report ends at the participating function
    When alice sends a location report with:
      | location/Report/TriggerId | "periodic" |
    Then alice receives 200 [accepted]
    And the controlling function receives no MESSAGE of any kind [kept]

  Scenario: A report that names its own sender ends there too
    When alice sends a location report with:
      | mcvideo-request-uri | alice |
    Then alice receives 200 [accepted]
    And the controlling function receives no MESSAGE of any kind [kept]

  Scenario: An unknown user's report is refused
    When zoe sends a location report
    Then zoe receives 404 with warning 141 [binding]

  @needs-location-request
  Scenario: Nobody answers a request for another user, and a request is answered once
    Given wendy sends a location request for bob
    And bob receives a location request
    And its location/Request/@RequestId becomes the remembered request
    When carol sends a location report with:
      | location/Report/@ReportID | the remembered request |
    Then wendy receives no MESSAGE of any kind [kept]
    When bob sends a location report with:
      | location/Report/@ReportID | the remembered request |
    And wendy receives a location report within 0 seconds
    And bob sends a location report
    Then wendy receives no MESSAGE of any kind [kept]
