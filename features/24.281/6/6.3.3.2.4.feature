@24.281/6.3.3.2.4 @controlling @server
Feature: The controlling function takes a BYE

  Scenario: The caller of a private call is released while the other user is slow
    Given alice is in a call with bob
    And bob is slow to answer a BYE
    When alice sends a BYE in the dialog
    Then bob receives a BYE [6/release]
    And alice receives 200 [first]
    When bob answers 200
