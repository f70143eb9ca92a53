@24.281/22.3.2.2.2 @needs-adhoc-call @needs-pre-established-session
Feature: The participating function terminates an ad hoc group call for a user with a pre-established session

  @participating
  Scenario Outline: The call is offered to the user, whose <status> goes back
    Given bob has a pre-established session
    When the controlling function sends an ad hoc call to bob and incident with:
      | mcvideo-calling-user-id | alice  |
      | Answer-Mode             | Manual |
    Then bob receives a request [offer]
    And its session-type is adhoc [offer]
    And its mcvideo-calling-user-id is alice [offer]
    When bob answers <status>
    Then the controlling function receives <status> [answer]

    Examples:
      | status |
      | 200    |
      | 480    |

  @server
  Scenario: A call goes from one client's session to another's
    Given alice and bob use a simulated client
    When alice asks to set up a pre-established session
    And bob asks to set up a pre-established session
    And alice asks for an ad hoc call with bob
    Then bob's client shows "incoming call" [through-server]
    And alice's client shows "call established" [through-server]

  @participating
  Scenario: The call is offered to the called user, though another has a later session
    Given bob has a pre-established session
    And carol has a pre-established session
    When the controlling function sends an ad hoc call to bob and incident with:
      | mcvideo-calling-user-id | dave   |
      | Answer-Mode             | Manual |
    Then bob receives a request [offer]
    And its mcvideo-calling-user-id is dave [offer]
    And carol receives no request [offer]
