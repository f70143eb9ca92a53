@24.281/6.2.8.1.8 @client
Feature: Who may start a priority group call

  Scenario Outline: <user> may call <group> as <kind>
    When <user> asks to call <group>, as <kind>
    Then the participating function receives an INVITE [<step>]
    And its <indicator> is true [<step>]

    Examples:
      | user  | group  | kind           | indicator         | step         |
      | heidi | fire-1 | an emergency   | emergency-ind     | emergency.1a |
      | frank | fire-2 | an emergency   | emergency-ind     | emergency.1b |
      | heidi | fire-1 | imminent peril | imminentperil-ind | peril.1a     |
      | frank | fire-2 | imminent peril | imminentperil-ind | peril.1b     |
      | leo   | fire-3 | an emergency   | emergency-ind     | emergency.1b |
      | kim   | fire-3 | imminent peril | imminentperil-ind | peril.1b     |
      | nina  | fire-3 | imminent peril | imminentperil-ind | peril.1b     |

  # The client may drop the request, or make an ordinary call of it.
  Scenario Outline: <user> may not call <group> as <kind>
    When <user> asks to call <group>, as <kind>
    Then no request says that <indicator> is true [<step>]
    When <user> next calls <group>
    Then it is an ordinary call [<step>]

    Examples:
      | user  | group  | kind           | indicator         | step                |
      | erin  | fire-1 | an emergency   | emergency-ind     | emergency.otherwise |
      | heidi | fire-2 | an emergency   | emergency-ind     | emergency.otherwise |
      | erin  | fire-1 | imminent peril | imminentperil-ind | peril.otherwise     |
      | heidi | fire-2 | imminent peril | imminentperil-ind | peril.otherwise     |
      | kim   | fire-3 | an emergency   | emergency-ind     | emergency.otherwise |
      | leo   | fire-3 | imminent peril | imminentperil-ind | peril.otherwise     |

  Scenario: The emergency state gives no right to another group than the dedicated one
    Given heidi is in a call with fire-1, as an emergency
    When heidi next calls fire-2
    Then it is an ordinary call [emergency.otherwise]

  Scenario: The emergency state gives no right to emergency group calls
    Given kim is in a call with bob, as an emergency
    When kim next calls fire-3
    Then it is an ordinary call [emergency.otherwise]

  Scenario Outline: An upgrade to <kind> needs the same right as a call
    Given <user> is in a call with fire-3
    When <user> asks to upgrade the call with fire-3, as <kind>
    Then no request says that <indicator> is true [<step>]

    Examples:
      | user | kind           | indicator         | step                |
      | kim  | an emergency   | emergency-ind     | emergency.otherwise |
      | leo  | imminent peril | imminentperil-ind | peril.otherwise     |
