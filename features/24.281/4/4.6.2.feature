@24.281/4.6.2 @client
Feature: Emergency private calls

  Scenario: An emergency call with an alert is granted, and both are cancelled
    Given alice has no priority state for bob
    When alice asks to call bob, as an emergency, with an alert
    Then the participating function receives an INVITE [functions.1]
    And its emergency-ind is true [functions.1]
    And its alert-ind is true [aspects.7]
    And alice's states for bob are:
      | MVPEA | confirm-pending | [states.2]       |
      | MVEPC | requested       | [states.3]       |
      | MVEPP | confirm-pending | [states.5-state] |
    When the participating function answers 200
    Then alice's states for bob are:
      | MVPEA | initiated   | [states.2]       |
      | MVEPC | granted     | [states.3]       |
      | MVEPP | in-progress | [states.5-state] |
    When alice asks to cancel the emergency with bob and alice's alert
    Then the participating function receives a re-INVITE [functions.3]
    And its emergency-ind is false [functions.3]
    And alice's states for bob are:
      | MVPEA | cancel-pending | [states.2]       |
      | MVEPP | cancel-pending | [states.5-state] |
    When the participating function answers 200
    Then alice's states for bob are:
      | MVPEA | no-alert     | [states.2]       |
      | MVEPC | capable      | [states.3]       |
      | MVEPP | no-emergency | [states.5-state] |

  Scenario: A refusal undoes the request
    When alice asks to call bob, as an emergency, with an alert
    Then alice's states for bob are:
      | MVPEA | confirm-pending |
      | MVEPC | requested       |
      | MVEPP | confirm-pending |
    When the participating function answers 403
    Then alice's states for bob are:
      | MVPEA | no-alert     | [states.2-refused] |
      | MVEPC | capable      | [states.3-refused] |
      | MVEPP | no-emergency | [states.5-state]   |
    When alice asks to clear the emergency state
    And alice next calls bob
    Then it is an ordinary call [states.3-refused]
    When alice next calls bob, as an emergency, with an alert
    Then its alert-ind is true [states.2-refused]

  Scenario: After warning 149, an INFO refuses the alert
    When alice asks to call bob, as an emergency, with an alert
    And the participating function answers 200 with warning 149
    Then alice's MVPEA for bob is confirm-pending [states.2]
    When the participating function sends an INFO in the dialog with:
      | emergency-ind | true  |
      | alert-ind     | false |
    Then alice's MVPEA for bob is no-alert [states.2]

  Scenario: After warning 149, an INFO keeps the alert that was to be cancelled
    Given alice is in a call with bob, as an emergency, with an alert
    When alice asks to cancel the emergency with bob and alice's alert
    And the participating function answers 200 with warning 149
    Then alice's MVPEA for bob is cancel-pending [states.2]
    When the participating function sends an INFO in the dialog with:
      | alert-ind | true |
    Then alice's MVPEA for bob is initiated [states.2]

  Scenario Outline: An upgrade is refused with <status>
    Given alice is in a call with bob
    When alice asks to upgrade the call with bob, as an emergency, with an alert
    And the participating function answers <status>
    Then alice's states for bob are:
      | MVPEA | no-alert     | [states.2-refused] |
      | MVEPC | capable      | [states.3-refused] |
      | MVEPP | no-emergency | [states.5-state]   |
    When alice asks to upgrade the call with bob, as an emergency, with an alert
    Then the participating function receives a re-INVITE [functions.2]
    And its emergency-ind is true [functions.2]
    And its alert-ind is true [states.2-refused]

    Examples:
      | status |
      | 403    |
      | 500    |
      | 603    |

  Scenario Outline: A cancellation is refused with <status>
    Given alice is in a call with bob, as an emergency, with an alert
    When alice asks to cancel the emergency with bob and alice's alert
    And the participating function answers <status>
    Then alice's states for bob are:
      | MVPEA | initiated   | [states.2]       |
      | MVEPP | in-progress | [states.5-state] |
    When alice asks to cancel the emergency with bob and alice's alert
    Then the participating function receives a re-INVITE [states.5-state]
    And the rest applies only if it came
    And its emergency-ind is false [functions.3]
    And its alert-ind is false [states.2]

    Examples:
      | status |
      | 403    |
      | 500    |
      | 603    |

  Scenario: A call that only rings is not granted, and the user gives it up
    When alice asks to call bob, as an emergency, with an alert
    And the participating function answers 180
    Then alice's states for bob are:
      | MVPEA | confirm-pending | [states.2]       |
      | MVEPC | requested       | [states.3]       |
      | MVEPP | confirm-pending | [states.5-state] |
    When alice asks to hang up
    Then alice's states for bob are:
      | MVPEA | no-alert     | [states.2-refused] |
      | MVEPC | capable      | [states.3-refused] |
      | MVEPP | no-emergency | [states.5-state]   |
    When alice asks to clear the emergency state
    And alice next calls bob
    Then it is an ordinary call [states.3-refused]

  Scenario: Another warning than 149 leaves no alert pending
    When alice asks to call bob, as an emergency, with an alert
    And the participating function answers 200 with:
      | Warning | "399 mcvet.invalid "123 MCVideo session already exists"" |
    Then alice's MVPEA for bob is initiated [states.2]

  Scenario: The emergency of the earlier of two calls is cancelled
    Given alice is in a call with bob, as an emergency, with an alert
    And alice is also in a call with carol, as an emergency
    Then alice's MVPEA for carol is no-alert [states.2]
    When alice asks to cancel the emergency with bob and alice's alert
    Then the participating function receives a re-INVITE [functions.3]
    And it belongs to the first call [functions.3]
    When the participating function answers 200
    Then alice's states for carol are:
      | MVEPC | granted     | [states.3]       |
      | MVEPP | in-progress | [states.5-state] |
    When alice asks to cancel the emergency with carol
    Then the participating function receives a re-INVITE [functions.3]
    And it belongs to the second call [functions.3]

  Scenario: A private call is upgraded
    Given alice is in a call with bob
    When alice asks to upgrade the call with bob, as an emergency
    Then the participating function receives a re-INVITE [functions.2]
    And its emergency-ind is true [functions.2]

  Scenario Outline: The caller asks for <mode> commencement
    When alice asks to call bob, as an emergency, with <mode> commencement
    Then the participating function receives an INVITE [functions.1]
    And its Answer-Mode is <value> [aspects.8]

    Examples:
      | mode      | value  |
      | manual    | Manual |
      | automatic | Auto   |

  Scenario: A user in the emergency state makes only emergency calls
    Given alice is in a call with fire-1, as an emergency
    When alice next calls bob
    Then its emergency-ind is true [states.1]

  Scenario: An emergency private call puts the user in the emergency state
    Given alice is in a call with bob, as an emergency
    When alice next calls carol
    Then its emergency-ind is true [states.1]

  Scenario: The client follows the other user's emergency
    Given alice is in a call with bob
    And alice has no priority state for bob
    When the participating function sends a re-INVITE in the dialog with:
      | mcvideo-calling-user-id | bob       |
      | emergency-ind           | true      |
      | alert-ind               | false     |
      | Resource-Priority       | emergency |
    And the participating function receives 200
    Then alice's MVEPP for bob is in-progress [states.5-state]
    When alice asks to call bob
    Then the participating function receives an INVITE
    And it is at emergency priority [states.5]

  @participating
  Scenario: A user with no service authorisation is not reached
    When the controlling function sends a private call to zoe with:
      | mcvideo-calling-user-id | alice     |
      | emergency-ind           | true      |
      | alert-ind               | false     |
      | Resource-Priority       | emergency |
    Then the controlling function receives 4xx or 6xx [aspects.6]
    And no INVITE is sent [aspects.6]

  @controlling @server
  Rule: The controlling function keeps the state of the two users

    Scenario: The called user gets the priority, until it is cancelled
      Given everyone accepts every request
      When alice sends a private call to bob with:
        | emergency-ind     | true      |
        | alert-ind         | false     |
        | Resource-Priority | emergency |
      Then bob receives an INVITE [aspects.5]
      And it is at emergency priority [aspects.1]
      And alice receives 200
      When alice sends a re-INVITE in the dialog with:
        | emergency-ind     | false  |
        | Resource-Priority | normal |
      Then bob receives a re-INVITE [aspects.3]
      And it is at normal priority [aspects.3]
      And alice receives 200 [aspects.5]
      When alice sends a private call to bob with:
        | Resource-Priority | emergency |
      # Any other refusal may be for a limit on the number of calls.
      Then alice receives 200 or 403
      And alice receives 403 [states.4]

    Scenario: A further call between them has emergency priority
      Given alice is in a call with bob, as an emergency
      And everyone accepts every request
      When alice sends a private call to bob with:
        | Resource-Priority | emergency |
      Then alice receives 200 or 403
      And alice receives 200 [states.4]
      And bob receives an INVITE [states.4]
      And it is at emergency priority [states.4]

    Scenario: The called user's further call has emergency priority too
      Given alice is in a call with bob, as an emergency
      And everyone accepts every request
      When bob sends a private call to alice with:
        | Resource-Priority | emergency |
      Then bob receives 200 or 403
      And bob receives 200 [states.4]
      And alice receives an INVITE [states.4]
      And it is at emergency priority [states.4]

    Scenario: A user without the right cannot start an emergency call
      When heidi sends a private call to carol with:
        | emergency-ind     | true      |
        | alert-ind         | false     |
        | Resource-Priority | emergency |
      Then heidi receives 403 [aspects.5]
      And carol receives no INVITE [aspects.5]

    Scenario: A user without the right cannot cancel one
      Given heidi is in a call with bob, as an emergency
      When heidi sends a re-INVITE in the dialog with:
        | emergency-ind     | false  |
        | Resource-Priority | normal |
      Then heidi receives 403 [aspects.5]
      And bob receives no re-INVITE [aspects.5]
