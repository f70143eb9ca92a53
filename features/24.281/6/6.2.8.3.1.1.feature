@24.281/6.2.8.3.1.1 @client
Feature: Who may start an emergency private call

  Scenario Outline: <user> may call <called> as an emergency
    When <user> asks to call <called>, as an emergency
    Then the participating function receives an INVITE [<step>]
    And its emergency-ind is true [<step>]

    Examples:
      | user  | called | step |
      | heidi | bob    | 1a   |
      | alice | carol  | 1b   |
      | kim   | bob    | 1b   |

  @needs-pre-established-session
  Scenario: An authorised call over the pre-established session
    Given alice has a pre-established session
    When alice asks to call bob, as an emergency, over the pre-established session
    Then the participating function receives a REFER [1b]
    And it refers to a request [1b]
    And its emergency-ind is true [1b]

  Scenario Outline: No emergency call is made when <reason>
    When <user> asks to call carol, as an emergency
    Then no request says that emergency-ind is true [otherwise]
    And <user>'s MVEPC for carol is capable [4.6.2/states.3]

    Examples:
      | user  | reason                                       |
      | erin  | the user lacks the right                     |
      | heidi | the called user is not the preconfigured one |
      | leo   | the right is absent                          |
      | nina  | the user may only alert others               |

  Scenario: The emergency state gives no right to emergency private calls
    Given leo is in a call with fire-3, as an emergency
    When leo next calls bob
    Then it is an ordinary call [otherwise]

  Scenario: An upgrade needs the same right as a call
    Given leo is in a call with bob
    When leo asks to upgrade the call with bob, as an emergency
    Then no request says that emergency-ind is true [otherwise]
