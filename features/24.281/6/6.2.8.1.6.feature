@24.281/6.2.8.1.6 @client
Feature: Who may raise or cancel an alert on a group

  Scenario Outline: <user> may raise an alert on fire-1, and cancel it
    When <user> asks to alert fire-1
    Then the participating function receives a MESSAGE [1, <step>]
    And its alert-ind is true [1, <step>]
    When the participating function answers 200
    And <user> asks to cancel <user>'s alert on fire-1
    Then the participating function receives a MESSAGE [cancel]
    And its alert-ind is false [cancel]

    Examples:
      | user  | step |
      | heidi | 2a   |
      | alice | 2b   |

  Scenario Outline: No alert is raised when <reason>
    When <user> asks to alert <group>
    Then no request says that alert-ind is true [otherwise]
    And <user>'s MVEA is no-alert [otherwise]

    Examples:
      | user  | group  | reason                                |
      | frank | fire-1 | the user lacks the right              |
      | heidi | fire-2 | the group is not the dedicated one    |
      | alice | quiet  | the group allows none                 |
      | leo   | fire-3 | the right is absent                   |
      | nina  | watch  | the group allows only emergency calls |
      | erin  | fire-1 | the user may only ask for viewing     |

  Scenario: An emergency call does not carry an alert that the user may not raise
    When frank asks to call fire-1, as an emergency, with an alert
    Then no request says that alert-ind is true [otherwise]

  Scenario: A user without the right cannot cancel an alert
    Given grace asks to alert fire-1
    And the participating function answers 200
    When grace asks to cancel grace's alert on fire-1
    Then no request says that alert-ind is false [cancel.otherwise]
    And grace's MVEA is initiated [cancel.otherwise]

  Scenario: A user who may make no emergency call alerts a group that allows only alerts
    When kim asks to alert drill
    Then the participating function receives a MESSAGE [1, 2b]
    And its alert-ind is true [1, 2b]
    When the participating function answers 200
    And kim asks to cancel kim's alert on drill
    Then the participating function receives a MESSAGE [cancel]
    And its alert-ind is false [cancel]

  Scenario Outline: An emergency call carries no alert when <reason>
    When <user> asks to call <group>, as an emergency, with an alert
    Then no request says that alert-ind is true [otherwise]

    Examples:
      | user | group  | reason                                |
      | leo  | fire-3 | the right is absent                   |
      | nina | watch  | the group allows only emergency calls |

  Scenario: An absent right cancels no alert, with the call or by itself
    When nina asks to call fire-3, as an emergency, with an alert
    Then the participating function receives an INVITE
    And its alert-ind is true [1, 2b]
    When the participating function answers 200
    And nina asks to cancel nina's alert on fire-3
    Then no request says that alert-ind is false [cancel.otherwise]
    When nina asks to cancel the emergency on fire-3 and nina's alert
    Then no request says that alert-ind is false [cancel.otherwise]
    And nina's MVEA is initiated [cancel.otherwise]

  Scenario: A user who may raise no alert cancels another's
    When leo asks to cancel nina's alert on fire-3
    Then the participating function receives a MESSAGE [cancel]
    And its alert-ind is false [cancel]
