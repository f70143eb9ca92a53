@24.281/6.2.9.1 @client
Feature: The client reports its location in a request

  Scenario: An emergency call with an alert reports what was configured
    Given alice's client is configured to report its coordinates in an emergency
    When alice asks to call fire-1, as an emergency, with an alert
    Then the participating function receives an INVITE
    And it reports a location [1]
    And it has a location/Report/CurrentLocation/CurrentCoordinate [2]
    When the participating function answers 403
    And alice next calls fire-2, as an emergency, with an alert
    And its alert-ind is true
    Then it reports a location [1]
    And it has a location/Report/CurrentLocation/CurrentCoordinate [2]

  Scenario: An upgrade with an alert reports the location
    Given alice is in a call with fire-2
    When alice asks to upgrade the call with fire-2, as an emergency, with an alert
    Then the participating function receives a re-INVITE
    And it reports a location [1]

  @needs-pre-established-session
  Scenario: A call with an alert over the pre-established session reports the location
    Given alice has a pre-established session
    When alice asks to call fire-1, as an emergency, with an alert, over the pre-established session
    Then the participating function receives a REFER
    And it reports a location [1]
