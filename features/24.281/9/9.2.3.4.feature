@24.281/9.2.3.4 @controlling
Feature: The controlling function tells subscribers who is in a group call

  @server
  Scenario: Two subscribers hear who joins and who leaves their own call
    Given alice is in a call with fire-1
    And bob is in a call with fire-1
    When alice sends a SUBSCRIBE for the conference of fire-1
    Then alice receives 2xx [accept]
    And it meets clause 9.2.3.4
    And alice has been told that the conference has alice and bob [users]
    And its conference-info/@entity is fire-1 [entity]
    And its Event is conference [event]
    And it meets clause 9.2.3.4
    When bob sends a SUBSCRIBE for the conference of fire-1
    Then bob has been told that the conference has alice and bob [users]
    And its mcvideo-request-uri is bob [info]
    And its mcvideo-calling-group-id is fire-1 [info]
    When carol is in a call with fire-1
    Then alice has been told that the conference has alice and bob and carol [join]
    And bob has been told that the conference has alice and bob and carol [join]
    When bob is in a call with quiet
    And carol sends a BYE in the dialog
    Then alice has been told that the conference has alice and bob [leave]
    And bob has been told that the conference has alice and bob [leave]

  Scenario: An invited member fetches the state of a call that another has refused
    Given alice sends a group call to fire-2
    And carol answers 486
    And bob answers 200
    And alice receives 200
    When bob sends a SUBSCRIBE for the conference of fire-2 with:
      | Expires | 0 |
    Then bob receives 2xx [accept]
    And bob has been told that the conference has alice and bob [users]
    And its Subscription-State is terminated [end]
    And its P-Asserted-Identity is the controlling function [identity]

  @server
  Scenario: One subscription ends, and the call and the other subscription go on
    Given alice is in a call with fire-1
    And bob is in a call with fire-1
    And alice sends a SUBSCRIBE for the conference of fire-1
    And alice receives 200
    And bob sends a SUBSCRIBE for the conference of fire-1
    And bob receives 200
    When alice sends a SUBSCRIBE in the dialog with:
      | Event   | conference |
      | Expires | 0          |
    Then alice receives 2xx [end]
    And alice receives a NOTIFY whose Subscription-State is terminated [end]
    And no BYE is sent [call]
    When carol is in a call with fire-1
    Then bob has been told that the conference has alice and bob and carol [join]
    And alice receives no NOTIFY [end]

  @server
  Scenario: A member who is not in the call learns nothing of it
    Given alice is in a call with fire-1
    And bob is in a call with fire-1
    When carol sends a SUBSCRIBE for the conference of fire-1
    Then carol receives 4xx or 6xx [outsider]
    And carol receives no NOTIFY [outsider]

  @server @needs-broadcast-call
  Scenario: A broadcast call takes no subscription
    Given alice is in a call with fire-2, as a broadcast
    When bob sends a SUBSCRIBE for the conference of fire-2
    Then bob receives 480 with warning 105 [broadcast]

  @server
  Scenario: A group may withhold the state of its calls
    Given hugo is in a call with ward-3
    When hugo sends a SUBSCRIBE for the conference of ward-3
    Then hugo receives 4xx or 6xx [hidden]
    And hugo receives 403 with warning 138 [hidden-status]
    And hugo receives no NOTIFY [hidden]
