@24.281/18.2.3 @participating @server @needs-location-request
Feature: The participating function asks a client for its location

  Background:
    Given everyone accepts every request

  Scenario: Each listed user is asked, and each report goes back under its own name
    When wendy sends a location request for bob and carol with:
      | location/Request/@RequestId | "where-7" |
    Then wendy receives 200 [accepted]
    And bob receives a location request [targets]
    And it meets clause 18.2.3
    And its mcvideo-request-uri is bob [user]
    And its location/Request/@RequestId becomes the remembered first
    And carol receives a location request [targets]
    And its location/Request/@RequestId becomes the remembered second
    And alice receives no MESSAGE of any kind [nobody-else]
    When carol sends a location report with:
      | location/Report/@ReportID                                             | the remembered second |
      | location/Report/CurrentLocation/CurrentCoordinate/latitude/threebytes | 2222222               |
    Then wendy receives a location report within 0 seconds [report]
    And it is a report on carol [report-user]
    And it has:
      | location/Report/@ReportID                                             | "where-7" | [report-id]       |
      | location/Report/CurrentLocation/CurrentCoordinate/latitude/threebytes | 2222222   | [report-location] |
    When bob sends a location report with:
      | location/Report/@ReportID                                             | the remembered first |
      | location/Report/CurrentLocation/CurrentCoordinate/latitude/threebytes | 1111111              |
    Then wendy receives a location report within 0 seconds [report]
    And it is a report on bob [report-user]
    And its location/Report/CurrentLocation/CurrentCoordinate/latitude/threebytes is 1111111 [report-location]

  Scenario: The right to configure is no right to ask for a location
    When xena sends a location request for bob
    Then xena receives 4xx [right]
    And xena receives 403 with warning 192 [right-warning]
    And bob receives no MESSAGE of any kind [right]
    And xena receives no MESSAGE of any kind [right]

  Scenario: The list is looked at before the right
    When xena sends a location request for nobody
    Then xena receives 403 with warning 191 [list]
