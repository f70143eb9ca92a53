@24.281/7.3.3 @participating @needs-service-authorisation
Feature: The server authorises a user by a PUBLISH

  Background:
    Given everyone accepts every request

  @server
  Scenario: A good token binds the user
    Given alice has logged off
    When alice sends a PUBLISH for service authorisation
    Then alice receives 200 [accepted]
    And it meets clause 7.3.3
    And it does not have multiple-devices-ind true [devices]
    When alice sends a private call to bob
    Then alice receives 200 [binding]

  @server
  Scenario: A bad token binds nobody
    Given alice has logged off
    When alice sends a PUBLISH for service authorisation, with an unsigned token
    Then alice receives 4xx or 6xx [token]
    And alice receives 403 with warning 101 [token-warning]
    When alice sends a private call to bob
    Then alice receives 4xx or 6xx [token]

  @server
  Scenario: A user whom the system does not know is not authorised
    When zoe sends a PUBLISH for service authorisation
    Then zoe receives 4xx or 6xx [stranger]
    And zoe receives 403 with warning 101 [token-warning]

  @server
  Scenario: A client that is authorised again is no second device
    Given alice has been authorised
    And bob has been authorised
    When alice sends a PUBLISH for service authorisation
    Then alice receives 200 [accepted]
    And it does not have multiple-devices-ind true [devices]

  @server
  Scenario: A second client joins the first, and a third is over the limit
    Given wendy has been authorised
    When wendy sends a PUBLISH for service authorisation, from a second client
    Then wendy receives 200 [accepted]
    And its multiple-devices-ind is true [devices]
    When wendy sends a PUBLISH for service authorisation, from a third client
    Then wendy receives 4xx or 6xx [limit]
    And wendy receives 486 with warning 166 [limit-warning]
    When wendy sends a PUBLISH for service authorisation, from a third client, with an unsigned token
    Then wendy receives 486 with warning 166 [limit-warning]
    When wendy sends a SUBSCRIBE for the settings of wendy
    Then wendy receives a NOTIFY
    And its settings/entity/@id is wendy's client ID, "urn:uuid:6d637665-7400-4000-9000-000000000002" [others]

  Scenario: The user is affiliated to the groups of the profile
    Given bob has logged off
    When bob sends a PUBLISH for service authorisation
    Then the controlling function is asked to affiliate bob to fire-1 [affiliation]
    And the controlling function is asked to affiliate bob to fire-2 [affiliation]

  @server @slow
  Scenario: A publication lasts as long as its latest refresh
    Given bob has been authorised, for 60 seconds
    And bob sends a PUBLISH that refreshes the settings
    And bob receives 2xx
    And alice has been authorised, for 60 seconds
    When the time granted to alice runs out
    And alice sends a PUBLISH that refreshes the settings
    Then alice receives 4xx or 6xx [lifetime]
    When bob sends a private call to carol
    Then bob receives 200 [refresh]
