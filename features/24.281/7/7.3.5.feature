@24.281/7.3.5 @participating @needs-service-authorisation
Feature: The server logs a user off

  Background:
    Given everyone accepts every request

  @server
  Scenario: A user who has logged off cannot call, and the others can
    Given bob has been authorised
    And alice has been authorised
    And its SIP-ETag becomes the remembered tag
    When alice sends a PUBLISH that logs off
    Then alice receives 200 [accepted]
    When alice sends a private call to bob
    Then alice receives 4xx or 6xx [binding]
    When alice sends a plain PUBLISH with:
      | Event        | poc-settings       |
      | mcvideo-info | absent             |
      | SIP-If-Match | the remembered tag |
    Then alice receives 4xx or 6xx [settings]
    When bob sends a private call to carol
    Then bob receives 200 [others]

  Scenario: The user's affiliations end
    Given bob has been authorised
    When bob sends a PUBLISH that logs off
    Then the controlling function is asked to de-affiliate bob from fire-1 [affiliations]
    And the controlling function is asked to de-affiliate bob from fire-2 [affiliations]

  Scenario: Nothing is passed on to a user who has logged off
    Given bob has logged off
    When the controlling function sends an emergency alert to bob and fire-1 with:
      | mcvideo-calling-user-id | alice |
    Then bob receives no MESSAGE [unreachable]
    When the controlling function sends a private call to bob with:
      | mcvideo-calling-user-id | alice |
    Then bob receives no INVITE [unreachable]
    When the controlling function sends a private call to carol with:
      | mcvideo-calling-user-id | alice |
    Then the controlling function receives 200 [others]
