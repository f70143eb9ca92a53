@24.281/6.2.8.2 @client @needs-broadcast-call
Feature: The client asks for a broadcast group call

  Scenario: On demand
    When alice asks to call fire-2, as a broadcast
    Then the participating function receives an INVITE [1]
    And its broadcast-ind is true [1]
    When alice next calls fire-2
    Then it does not set broadcast-ind [1]
    When alice next calls fire-2, as a broadcast
    Then its broadcast-ind is true [1]

  @needs-pre-established-session
  Scenario: Over the pre-established session
    Given alice has a pre-established session
    When alice asks to call fire-2, as a broadcast, over the pre-established session
    Then the participating function receives a REFER [2]
    And it refers to a request [2]
    And its broadcast-ind is true [2]
