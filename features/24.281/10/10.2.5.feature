@24.281/10.2.5
Feature: The network ends a private call

  @client
  Scenario: The network ends the later of two calls, and the user can still end the other
    Given alice is in a call with fire-1
    And alice is also in a call with bob
    When the participating function sends a BYE in the second call
    Then the participating function receives 200 in the second call [RFC3261/15/bye]
    And no BYE is sent [2]
    When alice asks to end the call with fire-1
    Then the participating function receives a BYE [2-over]
    And it belongs to the first call [2-over]

  @client @needs-ambient-viewing
  Scenario: A user who was viewed does not learn of the end
    Given the participating function sends an ambient viewing call to bob with:
      | mcvideo-calling-user-id | alice |
    And the participating function receives 200
    When the participating function sends a BYE in the dialog
    Then the participating function receives 200 [RFC3261/15/bye]
    And bob's client does not show "call ended" [2-viewed]

  @participating
  Scenario: The controlling function ends a call at the caller, and another at the called user
    Given alice is in a call with bob
    And the controlling function sends a private call to dave with:
      | mcvideo-calling-user-id | carol |
    And dave answers 200
    And the controlling function receives 200
    When the controlling function sends a BYE in the first call
    Then alice receives a BYE [6/release]
    And no other BYE is sent [3.2.1]
    When the controlling function sends a BYE in the second call
    Then dave receives a BYE [6/release]
    And no other BYE is sent [3.2.1]

  @controlling @server @slow
  Scenario: Both users are released at the maximum duration
    Given tilda is in a call with walt
    Then tilda receives a BYE within 70 seconds [6.3.8.2/2]
    And the rest applies only if it came
    And walt receives a BYE [4]
