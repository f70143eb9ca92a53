@24.281/10.2.2.4.1 @controlling
Feature: The controlling function invites the called user

  @server @needs-end-to-end-security
  Scenario: The key goes with the invitation
    When alice makes a secure call from alice to bob
    Then bob receives an INVITE
    And it carries a key [key]

  @needs-end-to-end-security
  Scenario: Each call has its own key
    Given alice makes a secure call from alice to bob
    And bob receives an INVITE
    When carol makes a secure call from carol to dave
    Then dave receives an INVITE
    And it meets clause 10.2.2.4.1

  @server
  Scenario: The called user answers as the caller gives up
    Given alice sends a private call to bob with:
      | Answer-Mode | Manual |
    And bob answers 180
    And alice receives 180
    And a CANCEL will come too late for bob
    When alice cancels the INVITE
    Then bob receives a CANCEL [6/cancel]
    When bob answers 200
    Then alice receives 2xx or 4xx
    And the rest applies only if it is a 4xx
    And bob receives a BYE [crossed]

  @server @slow
  Scenario: The time spent ringing counts towards the maximum duration
    Given tilda sends a private call to walt with:
      | Answer-Mode | Manual |
    And walt answers 180
    And 25 seconds pass
    When walt answers 200
    Then tilda receives 200
    And tilda receives a BYE within 40 seconds [timer]
