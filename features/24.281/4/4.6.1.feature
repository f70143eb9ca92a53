@24.281/4.6.1 @client
Feature: Emergency group calls

  Scenario Outline: An emergency call starts on <group>
    When alice asks to call <group>, as an emergency, with an alert
    Then the participating function receives an INVITE [functions.1]
    And its emergency-ind is true [functions.1]
    And its alert-ind is true [aspects.6]

    Examples:
      | group  |
      | fire-1 |
      | fire-2 |

  Scenario Outline: A call on <group> is upgraded, and the emergency is cancelled
    Given alice is in a call with <group>
    When alice asks to upgrade the call with <group>, as an emergency, with an alert
    Then the participating function receives a re-INVITE [functions.2]
    And its emergency-ind is true [functions.2]
    When the participating function answers 200
    And alice asks to cancel the emergency on <group> and alice's alert
    Then the participating function receives a re-INVITE [functions.3]
    And its emergency-ind is false [functions.3]
    And its alert-ind is false [aspects.7]

    Examples:
      | group  |
      | fire-1 |
      | fire-2 |

  Scenario: A user in the emergency state makes only emergency calls
    Given alice is in a call with fire-1, as an emergency
    When alice next calls fire-2
    Then its emergency-ind is true [states.1]
    # 6.2.8.1.1 and 6.2.8.1.9 both apply to this one.
    When alice next calls fire-2, as imminent peril
    Then its Resource-Priority is emergency or imminent peril [states.1]

  Scenario: An alert puts the user in the emergency state too
    When alice asks to alert fire-1
    And the participating function answers 200
    And alice next calls fire-2
    Then its emergency-ind is true [states.1]

  Scenario: The client follows another user's emergency
    Given alice is in a call with fire-1
    And alice has no priority state for fire-1
    When the participating function sends a re-INVITE in the dialog with:
      | mcvideo-calling-user-id | bob       |
      | emergency-ind           | true      |
      | alert-ind               | false     |
      | Resource-Priority       | emergency |
    And the participating function receives 200
    Then alice's MVEG for fire-1 is in-progress [states.3-state]
    When the participating function sends a re-INVITE in the dialog with:
      | mcvideo-calling-user-id | bob    |
      | emergency-ind           | false  |
      | Resource-Priority       | normal |
    And the participating function receives 200
    Then alice's MVEG for fire-1 is no-emergency [states.3-state]
    When alice next calls fire-1
    Then it is an ordinary call [states.3-state]

  Scenario: The client joins a group in emergency at that priority
    Given alice is in a call with fire-1
    When the participating function sends a re-INVITE in the dialog with:
      | mcvideo-calling-user-id | bob       |
      | emergency-ind           | true      |
      | alert-ind               | false     |
      | Resource-Priority       | emergency |
    And the participating function receives 200
    And alice next calls fire-1
    Then it is at emergency priority [states.3]

  Scenario Outline: The emergency state outlasts a call that gets <status>
    Given alice asks to call fire-1, as an emergency
    When the participating function answers <status>
    Then alice's MVES is set [states.1]
    When alice next calls fire-2
    Then its emergency-ind is true [states.1]

    Examples:
      | status |
      | 486    |
      | 500    |

  Scenario: A re-INVITE with no indicator leaves the group's emergency as it is
    Given alice is in a call with fire-1
    And the participating function sends a re-INVITE in the dialog with:
      | mcvideo-calling-user-id | bob       |
      | emergency-ind           | true      |
      | alert-ind               | false     |
      | Resource-Priority       | emergency |
    And the participating function receives 200
    When the participating function sends a re-INVITE in the dialog with:
      | Resource-Priority | emergency |
    And the participating function receives 200
    Then alice's MVEG for fire-1 is in-progress [states.3-state]
    When alice next calls fire-1
    Then it is at emergency priority [states.3-state]

  Scenario: The earlier of two calls is upgraded
    Given alice is in a call with fire-1
    And alice is also in a call with fire-2
    When alice asks to upgrade the call with fire-1, as an emergency
    Then the participating function receives a re-INVITE [functions.2]
    And it belongs to the first call [functions.2]
    When the participating function answers 200
    Then alice's MVEG for fire-1 is in-progress [6.2.8.1.4/1a]
    And alice's MVEG for fire-2 is no-emergency [6.2.8.1.4/1a]

  Scenario: Another user's emergency begins in the earlier of two calls
    Given alice is in a call with fire-1
    And alice is also in a call with fire-2
    When the participating function sends a re-INVITE in the first call with:
      | mcvideo-calling-user-id | bob       |
      | emergency-ind           | true      |
      | alert-ind               | false     |
      | Resource-Priority       | emergency |
    And the participating function receives 200
    Then alice's MVEG for fire-1 is in-progress [states.3-state]
    And alice's MVEG for fire-2 is no-emergency [states.3-state]
    When alice next calls fire-2
    Then it is an ordinary call [states.3-state]
    When the participating function answers 200
    And alice next calls fire-1
    Then it is at emergency priority [states.3-state]

  @controlling @server
  Rule: The controlling function keeps the group's state

    Scenario: Members who are in no emergency get the priority, until it is cancelled
      Given everyone accepts every request
      When alice sends a group call to fire-2 with:
        | emergency-ind     | true      |
        | alert-ind         | false     |
        | Resource-Priority | emergency |
      Then every affiliated member of fire-2 but alice receives an INVITE [aspects.1]
      And it is at emergency priority [aspects.1]
      And alice receives 200 [aspects.5]
      When alice sends a re-INVITE in the dialog with:
        | emergency-ind     | false  |
        | Resource-Priority | normal |
      Then alice receives 200 [aspects.5]
      And every affiliated member of fire-2 but alice receives a re-INVITE [aspects.3]
      And it is at normal priority [aspects.3]
      When every call ends
      And bob sends a group call to fire-2
      Then carol receives an INVITE
      And it is an ordinary call [states.2]

    Scenario: A later call on the group is an emergency call
      Given alice is in a call with fire-2, as an emergency
      When every call ends
      And bob sends a group call to fire-2
      Then carol receives an INVITE
      And it is at emergency priority [states.2]

    Scenario: Cancelling imminent peril does not end an emergency
      Given alice is in a call with fire-2, as an emergency
      And everyone accepts every request
      When bob sends a re-INVITE in the dialog with:
        | imminentperil-ind | false  |
        | Resource-Priority | normal |
      And bob receives 2xx or 4xx or 6xx
      And every call ends
      And bob sends a group call to fire-2
      Then carol receives an INVITE
      And it is at emergency priority [states.2]

    Scenario: One group's emergency does not reach another group
      Given alice is in a call with fire-1, as an emergency
      When every call ends
      And alice sends a group call to fire-2
      Then carol receives an INVITE
      And it is an ordinary call [states.2]

    Scenario: Cancelling one group's emergency leaves another group's
      Given everyone accepts every request
      And alice is in a call with fire-2, as an emergency
      And every call ends
      And alice is in a call with fire-1, as an emergency
      And alice sends a re-INVITE in the dialog with:
        | emergency-ind     | false  |
        | Resource-Priority | normal |
      And alice receives 200
      When every call ends
      And bob sends a group call to fire-2
      Then carol receives an INVITE
      And it is at emergency priority [states.2]

    Scenario: A called member cancels the emergency, and another begins it again
      Given alice is in a call with fire-2, as an emergency
      And everyone accepts every request
      When bob sends a re-INVITE in the dialog with:
        | emergency-ind     | false  |
        | Resource-Priority | normal |
      Then bob receives 200 [aspects.5]
      And every affiliated member of fire-2 but bob receives a re-INVITE [aspects.3]
      And it is at normal priority [aspects.3]
      When carol sends a re-INVITE in the dialog with:
        | emergency-ind     | true      |
        | alert-ind         | false     |
        | Resource-Priority | emergency |
      Then carol receives 200 [aspects.5]
      And every affiliated member of fire-2 but carol receives a re-INVITE [aspects.1]
      And it is at emergency priority [aspects.1]

    Scenario: A user without the right cannot start an emergency call
      When erin sends a group call to fire-1 with:
        | emergency-ind     | true      |
        | alert-ind         | false     |
        | Resource-Priority | emergency |
      Then erin receives 4xx or 6xx [aspects.5]
      And erin receives 403 [aspects.5-status]
      And no request says that emergency-ind is true [aspects.5]

    Scenario: A refused emergency call leaves the group at normal priority
      Given erin sends a group call to fire-2 with:
        | emergency-ind     | true      |
        | alert-ind         | false     |
        | Resource-Priority | emergency |
      And erin receives 4xx or 6xx
      When bob sends a group call to fire-2
      Then carol receives an INVITE
      And it is an ordinary call [aspects.5]

    Scenario: A user without the right cannot upgrade the call of one who has it
      Given alice is in a call with fire-1
      And erin is in a call with fire-1
      When erin sends a re-INVITE in the dialog with:
        | emergency-ind     | true      |
        | alert-ind         | false     |
        | Resource-Priority | emergency |
      Then erin receives 4xx or 6xx [aspects.5]
      And erin receives 403 [aspects.5-status]
      And no request says that emergency-ind is true [aspects.5]

    # Local policy may let a user cancel an emergency of their own, so this one is another's.
    Scenario: A user without the right cannot cancel one
      Given alice is in a call with fire-1, as an emergency
      And frank is in a call with fire-1
      When frank sends a re-INVITE in the dialog with:
        | emergency-ind     | false  |
        | Resource-Priority | normal |
      Then frank receives 4xx or 6xx [aspects.5]
      And frank receives 403 [aspects.5-status]
      And no request says that emergency-ind is false [aspects.5]

    Scenario: An alert is remembered when somebody fails to cancel it
      Given everyone accepts every request
      And alice sends an emergency alert to fire-1
      And alice receives 200
      And alice is in a call with fire-1, as an emergency
      And frank is in a call with fire-1
      When frank sends a re-INVITE in the dialog with:
        | emergency-ind     | false  |
        | alert-ind         | false  |
        | originated-by     | alice  |
        | Resource-Priority | normal |
      Then frank receives 4xx or 6xx
      And its alert-ind is true [11.2.3.1/4b-iii-A]

    Scenario: Only the right to start an emergency call counts, and an absent one is not granted
      Given everyone accepts every request
      When kim sends a group call to fire-3 with:
        | emergency-ind     | true      |
        | alert-ind         | false     |
        | Resource-Priority | emergency |
      Then kim receives 4xx or 6xx [aspects.5]
      And no request says that emergency-ind is true [aspects.5]
      When leo sends a group call to fire-3 with:
        | emergency-ind     | true      |
        | alert-ind         | false     |
        | Resource-Priority | emergency |
      Then leo receives 200 [aspects.5]

    Scenario: The rights to raise and to cancel an alert are no right to cancel an emergency
      Given everyone accepts every request
      And alice is in a call with fire-1, as an emergency
      And heidi is in a call with fire-1
      When heidi sends a re-INVITE in the dialog with:
        | emergency-ind     | false  |
        | Resource-Priority | normal |
      Then heidi receives 4xx or 6xx [aspects.5]
      And no request says that emergency-ind is false [aspects.5]

    Scenario: Only the rights to upgrade and to cancel count, and a refusal leaves the emergency to be cancelled
      Given everyone accepts every request
      And kim is in a call with fire-3
      And leo is in a call with fire-3
      And nina is in a call with fire-3
      When kim sends a re-INVITE in the dialog with:
        | emergency-ind     | true      |
        | alert-ind         | false     |
        | Resource-Priority | emergency |
      Then kim receives 4xx or 6xx [aspects.5]
      And no request says that emergency-ind is true [aspects.5]
      When nina sends a re-INVITE in the dialog with:
        | emergency-ind     | true      |
        | alert-ind         | false     |
        | Resource-Priority | emergency |
      Then nina receives 200 [aspects.5]
      And every affiliated member of fire-3 but nina receives a re-INVITE
      When leo sends a re-INVITE in the dialog with:
        | emergency-ind     | false  |
        | Resource-Priority | normal |
      Then leo receives 4xx or 6xx [aspects.5]
      And no request says that emergency-ind is false [aspects.5]
      When kim sends a re-INVITE in the dialog with:
        | emergency-ind     | false  |
        | Resource-Priority | normal |
      Then kim receives 200 [aspects.5]
      And leo receives a re-INVITE [aspects.5]
      And it is at normal priority [aspects.3]

    Scenario: Only the group's rule on emergency calls counts, and an absent one is not granted
      Given everyone accepts every request
      When nina sends a group call to drill with:
        | emergency-ind     | true      |
        | alert-ind         | false     |
        | Resource-Priority | emergency |
      Then nina receives 4xx or 6xx [aspects.5-group]
      And no request says that emergency-ind is true [aspects.5-group]
      When nina sends a group call to watch with:
        | emergency-ind     | true      |
        | alert-ind         | false     |
        | Resource-Priority | emergency |
      Then nina receives 200 [aspects.5-group]

    Scenario: The group's rule binds an upgrade too, and a dedicated group binds its user
      Given everyone accepts every request
      And bob is in a call with quiet
      And alice is in a call with quiet
      When alice sends a re-INVITE in the dialog with:
        | emergency-ind     | true      |
        | alert-ind         | false     |
        | Resource-Priority | emergency |
      Then alice receives 4xx or 6xx [aspects.5-group]
      And no request says that emergency-ind is true [aspects.5-group]
      When heidi sends a group call to fire-2 with:
        | emergency-ind     | true      |
        | alert-ind         | false     |
        | Resource-Priority | emergency |
      Then heidi receives 4xx or 6xx [aspects.5-group]
      And no request says that emergency-ind is true [aspects.5-group]
