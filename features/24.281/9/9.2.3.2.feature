@24.281/9.2.3.2 @client
Feature: The client subscribes to the state of a group call

  Scenario: The client subscribes, and its call outlasts the subscription
    Given alice is in a call with fire-2
    When alice asks who is in the conference of fire-2
    Then the client subscribes to the conference [subscribe]
    And the rest applies only if it came
    And it goes to the session identity in a new dialog [session]
    And the rest applies only if its To;tag is absent
    And its mcvideo-request-uri is fire-2 [group]
    And it meets clause 9.2.3.2
    And the rest applies only if its Expires is not 0
    When the participating function answers the SUBSCRIBE with 200
    And the participating function sends a NOTIFY with alice and bob in the conference of fire-2
    Then the participating function receives 2xx or 4xx or 6xx [answered]
    And the participating function receives 2xx [notify]
    When the participating function sends a NOTIFY with alice and bob and carol in the conference of fire-2 with:
      | Subscription-State | terminated;reason=rejected |
    Then the participating function receives 2xx or 4xx or 6xx [answered]
    And the participating function receives 2xx [notify]
    And no BYE is sent [call]

  @needs-broadcast-call
  Scenario: The client does not subscribe in a broadcast call
    Given alice is in a call with fire-2, as a broadcast
    When alice asks who is in the conference of fire-2
    Then the client does not subscribe to the conference [broadcast]
