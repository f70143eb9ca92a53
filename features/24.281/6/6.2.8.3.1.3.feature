@24.281/6.2.8.3.1.3 @client
Feature: Who may raise or cancel an alert to a user

  Scenario Outline: <user> may alert <called>
    When <user> asks to call <called>, as an emergency, with an alert
    Then the participating function receives an INVITE
    And its alert-ind is true [1, <step>]

    Examples:
      | user  | called | step |
      | heidi | bob    | 2a   |
      | alice | carol  | 2b   |
      | kim   | bob    | 2b   |

  Scenario Outline: No alert is raised when <reason>
    When <user> asks to call carol, as an emergency, with an alert
    Then no request says that alert-ind is true [otherwise]

    Examples:
      | user  | reason                                       |
      | frank | the user lacks the right                     |
      | heidi | the called user is not the preconfigured one |

  Scenario: The profile allows the alert to be cancelled
    Given alice is in a call with bob, as an emergency, with an alert
    When alice asks to cancel the emergency with bob and alice's alert
    Then the participating function receives a re-INVITE
    And its alert-ind is false [cancel]

  Scenario: The profile denies that
    Given grace is in a call with bob, as an emergency, with an alert
    When grace asks to cancel the emergency with bob and grace's alert
    Then no request says that alert-ind is false [cancel.otherwise]
    And grace's MVPEA for bob is initiated [4.6.2/states.2]
