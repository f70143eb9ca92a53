@24.281/10.2.3 @needs-full-duplex
Feature: A private call without transmission control

  @client
  Scenario: The caller leaves transmission control out
    When alice asks to call bob, without transmission control
    Then the participating function receives an INVITE [offer]
    And it has:
      | SDP/video       | present | [offer] |
      | SDP/application | absent  | [offer] |

  @client
  Scenario: The called client does without it
    When the participating function sends a private call to bob with:
      | mcvideo-calling-user-id | alice  |
      | Answer-Mode             | Auto   |
      | SDP/application         | absent |
    And bob answers if the client waits for that
    Then the participating function receives 200 [answered]
    And the rest applies only if it came
    And the rest applies only if it is a 2xx
    And its SDP answers the offer [RFC3264/6/answer]

  @participating
  Scenario: The participating function passes the call on in both directions
    When alice sends a private call to carol with:
      | SDP/application | absent |
    Then the controlling function receives an INVITE [participating]
    And the rest applies only if it came
    And it meets clause 10.2.3
    When the controlling function answers 200
    Then alice receives 200 [participating]
    And the rest applies only if it came
    And the rest applies only if it is a 2xx
    And its SDP answers the offer [RFC3264/6/answer]
    When the controlling function sends a private call to bob with:
      | mcvideo-calling-user-id | dave   |
      | SDP/application         | absent |
    Then bob receives an INVITE [participating]
    And the rest applies only if it came
    And it meets clause 10.2.3

  @controlling @server
  Scenario: The controlling function passes the call on
    When alice sends a private call to bob with:
      | SDP/application | absent |
    Then bob receives an INVITE [controlling]
    And the rest applies only if it came
    And it has no SDP/application [controlling]
    When bob answers 200
    Then alice receives 200 [controlling]
    And the rest applies only if it came
    And the rest applies only if it is a 2xx
    And its SDP answers the offer [RFC3264/6/answer]
