@24.281/7.3.4 @participating @server
Feature: The server takes a user's service settings

  Background:
    Given everyone accepts every request

  Scenario: The answer mode is kept for its user, and outlasts a refresh
    When bob sends a PUBLISH of the settings with:
      | settings/entity/am-settings/answer-mode | manual |
    Then bob receives 200 [accepted]
    And it meets clause 7.3.4
    Given alice has published the automatic answer mode
    When bob sends a PUBLISH that refreshes the settings
    Then bob receives 200 [accepted]
    And it meets clause 7.3.4
    When bob sends a SUBSCRIBE for the settings of bob
    Then bob receives a NOTIFY
    And its settings/entity/am-settings/answer-mode is manual [answer-mode]

  Scenario: An entity tag that was never given out refreshes nothing
    Given alice has published the automatic answer mode
    When alice sends a PUBLISH that refreshes the settings with:
      | SIP-If-Match | "never-given" |
    Then alice receives 4xx or 6xx [unknown-tag]
    And alice receives 412 [unknown-tag-status]

  Scenario Outline: <sender> cannot publish the settings of <user>
    When <sender> sends a PUBLISH of the settings with:
      | mcvideo-request-uri                     | <user> |
      | settings/entity/am-settings/answer-mode | manual |
    Then <sender> receives 4xx or 6xx [binding]
    And <sender> receives 404 [4]

    Examples:
      | sender | user            |
      | alice  | bob             |
      | alice  | alice-elsewhere |
      | zoe    | zoe             |

  Scenario: Settings that name another user leave that user's as they were
    Given bob has published the automatic answer mode
    When alice sends a PUBLISH of the settings with:
      | mcvideo-request-uri                     | bob             |
      | settings/entity/@id                     | bob's client ID |
      | settings/entity/am-settings/answer-mode | manual          |
    Then alice receives 4xx or 6xx [binding]
    When bob sends a SUBSCRIBE for the settings of bob
    Then bob receives a NOTIFY
    And its settings/entity/am-settings/answer-mode is automatic [answer-mode]

  @needs-service-authorisation
  Scenario: Settings do not bring back a user who has logged off
    Given alice has logged off
    When alice sends a PUBLISH of the settings
    Then alice receives 4xx or 6xx [binding]
    And alice receives 404 [4]
    When alice sends a private call to bob
    Then alice receives 4xx or 6xx [binding]
