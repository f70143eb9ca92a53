@24.281/7.3.6 @participating @server
Feature: The server notifies a user of the service settings

  Background:
    Given everyone accepts every request

  Scenario: A subscriber is told of the settings and of each change, until the subscription ends
    Given alice has published the automatic answer mode
    When alice sends a SUBSCRIBE for the settings of alice
    Then alice receives 200 [accepted]
    And alice receives a NOTIFY [notify]
    And it has:
      | Event                                       | poc-settings      | [notify] |
      | settings/entity/@id                         | alice's client ID | [entity] |
      | settings/entity/am-settings/answer-mode     | automatic         | [entity] |
      | settings/entity/selected-user-profile-index | present           | [entity] |
    When bob has published the manual answer mode
    Then alice receives no NOTIFY [change]
    When alice has published the manual answer mode
    Then alice receives a NOTIFY [change]
    And its settings/entity/am-settings/answer-mode is manual [change]
    When alice sends a SUBSCRIBE in the dialog with:
      | Event   | poc-settings |
      | Expires | 0            |
    Then alice receives a NOTIFY whose Subscription-State is terminated [end]
    When alice has published the automatic answer mode
    Then alice receives no NOTIFY [end]

  Scenario: The settings are fetched once
    Given bob has published the manual answer mode
    When bob sends a SUBSCRIBE for the settings of bob with:
      | Expires | 0 |
    Then bob receives 200 [accepted]
    And bob receives a NOTIFY [notify]
    And its Subscription-State is terminated [end]
    And its settings/entity/am-settings/answer-mode is manual [entity]

  Scenario: Nobody may watch the settings of another user
    When alice sends a SUBSCRIBE for the settings of bob
    Then alice receives 4xx or 6xx [own]
    And alice receives 403 [refusal]
    And no NOTIFY is sent [own]
