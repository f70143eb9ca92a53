@24.281/9.2.3.3 @participating
Feature: The participating function relays a subscription to the state of a group call

  Scenario: A subscription is relayed from its start to its end
    Given alice sends a group call to fire-2
    And the controlling function answers 200
    And alice receives 200
    And its Contact becomes the remembered session
    When alice sends a SUBSCRIBE for the conference of fire-2
    Then the controlling function receives a SUBSCRIBE [send]
    And it goes to the session identity in a new dialog [session]
    And it has:
      | Event                   | conference       | [send]    |
      | mcvideo-calling-user-id | alice            | [caller]  |
      | mcvideo-request-uri     | fire-2           | [content] |
      | Accept                  | copied           | [content] |
      | P-Asserted-Service      | the MCVideo ICSI | [content] |
    When the controlling function answers 200
    Then alice receives 2xx [on-2xx]
    And its Contact is the remembered session [contact]
    When the controlling function sends a NOTIFY with alice and bob in the conference of fire-2
    Then alice receives a NOTIFY [notify]
    And its conference-info is copied [notify]
    And the controlling function receives 2xx [notify-answer]
    When alice sends a SUBSCRIBE in the dialog with:
      | Event   | conference |
      | Expires | 0          |
    Then the controlling function receives a SUBSCRIBE [end]
    And its Expires is 0 [end]
    When the controlling function answers 200
    And the controlling function sends a NOTIFY with alice and bob in the conference of fire-2 with:
      | Subscription-State | terminated;reason=timeout |
    Then alice receives a NOTIFY whose Subscription-State is terminated [end]

  Scenario: The subscription in a user's second call names its true sender, and is refused
    Given alice is in a call with fire-1
    And alice is in a call with fire-2
    When alice sends a SUBSCRIBE for the conference of fire-2 with:
      | mcvideo-calling-user-id | bob |
    Then the controlling function receives a SUBSCRIBE [send]
    And it goes to the session identity in a new dialog [session]
    And any mcvideo-calling-user-id that it has is alice [no-claim]
    When the controlling function answers 403 with warning 138
    Then alice receives 403 with warning 138 [on-failure]

  @server
  Scenario: An identity that is no session's is unknown
    Given alice is in a call with fire-1
    When alice sends a SUBSCRIBE for the conference of fire-1 with:
      | Request-URI | the participating function |
    Then alice receives 404 with warning 137 [unknown]
    And no SUBSCRIBE is sent [unknown]
