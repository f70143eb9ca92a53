@24.281/7.3.2 @participating @server @needs-service-authorisation @needs-third-party-register
Feature: The server authorises a user by a third-party REGISTER

  Background:
    Given everyone accepts every request

  Scenario: A good token binds the user, and a renewal keeps the binding
    Given alice has logged off
    When the SIP core registers alice for service authorisation
    Then alice receives 200 [accepted]
    And it does not have multiple-devices-ind true [devices]
    When alice sends a private call to bob
    Then alice receives 200 [binding]
    When alice sends a BYE in the dialog
    And the SIP core registers alice with the feature tags
    And alice receives 2xx
    And alice sends a private call to carol
    Then alice receives 200 [renewal]

  Scenario: A registration without a good token binds nobody
    Given alice has logged off
    When the SIP core registers alice with the feature tags
    And the SIP core registers alice for service authorisation, with an unsigned token
    And alice sends a private call to bob
    Then alice receives 4xx or 6xx [token]

  Scenario Outline: The binding goes when the core <change> the feature tags
    Given alice has logged off
    And the SIP core registers alice for service authorisation
    And alice receives 2xx
    When the SIP core <verb> alice <tags> the feature tags
    And alice sends a private call to bob
    Then alice receives 4xx or 6xx [end]

    Examples:
      | change                     | verb         | tags    |
      | removes a contact that has | de-registers | with    |
      | reports a contact without  | registers    | without |

  @slow
  Scenario: The binding lasts as long as the latest registration
    Given alice has logged off
    And bob has logged off
    And the SIP core registers bob for service authorisation, for 60 seconds
    And the SIP core registers bob with the feature tags
    And the SIP core registers alice for service authorisation, for 60 seconds
    And alice receives 2xx
    When the time granted to alice runs out
    And alice sends a private call to carol
    Then alice receives 4xx or 6xx [end]
    When bob sends a private call to carol
    Then bob receives 200 [renewal]

  Scenario: A second client is told of the first
    Given wendy has been authorised
    When the SIP core registers wendy for service authorisation, from a second client
    Then wendy receives 200 [accepted]
    And its multiple-devices-ind is true [devices]

  Scenario: A client beyond the limit is not bound
    Given wendy has been authorised
    And wendy has been authorised, from a second client
    When the SIP core registers wendy for service authorisation, from a third client
    And wendy sends a PUBLISH that logs off
    And wendy sends a PUBLISH that logs off
    And wendy sends a private call to bob
    Then wendy receives 4xx or 6xx [limit]
