@24.281/6.3.8.1 @controlling @server
Feature: When a group call ends

  Scenario: A prearranged call goes on until one member is left, and can be made again
    Given alice is in a call with fire-2
    When carol sends a BYE in the dialog
    Then carol receives 200 [RFC3261/15/bye]
    And no BYE is sent [2-others]
    And the rest applies only if alice is still in a call
    When bob sends a BYE in the dialog
    Then alice receives a BYE [2]
    When carol sends a group call to fire-2
    Then every affiliated member of fire-2 but carol receives an INVITE [anew]

  Scenario: A chat call outlasts the user who began it
    Given alice is in a call with fire-1
    And bob is in a call with fire-1
    And carol is in a call with fire-1
    When alice sends a BYE in the dialog
    Then alice receives 200 [RFC3261/15/bye]
    And no BYE is sent [3-chat]

  Scenario: A member who answers as the caller gives up is not left alone in the call
    Given alice sends a group call to fire-2
    And bob answers 183
    And carol answers 486
    And a CANCEL will come too late for bob
    And 1 seconds pass
    When alice cancels the INVITE
    Then alice receives 2xx or 4xx
    And the rest applies only if it is a 4xx
    When bob answers 200
    Then bob receives a BYE [2]

  @slow
  Scenario: A call ends at the group's maximum duration, counted from its own start
    Given tilda is in a call with brief
    And 30 seconds pass
    And every call ends
    And vera is in a call with brief
    When 50 seconds pass
    Then no BYE is sent [5-early]
    And vera receives a BYE within 40 seconds [5]
    And every affiliated member of brief but vera receives a BYE [5]
