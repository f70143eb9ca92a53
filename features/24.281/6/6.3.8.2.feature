@24.281/6.3.8.2 @controlling @server
Feature: When a private call ends

  @slow
  Scenario: Each call has its own time, and a user with no limit has none
    Given tilda is in a call with walt
    And alice is in a call with bob
    And 30 seconds pass
    And tilda sends a BYE in the dialog
    And walt receives a BYE
    And tilda is in a call with walt
    When 50 seconds pass
    Then no BYE is sent [2-early]
    And tilda receives a BYE within 20 seconds [2]
    And alice receives no BYE [2-early]

  @slow
  Scenario: The caller has vanished
    Given everyone accepts every request
    When alice sends a private call to bob
    And alice holds back the ACK
    Then alice receives 200
    And bob receives a BYE within 40 seconds [3]
