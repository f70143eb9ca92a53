@24.281/4.6.4 @client
Feature: Imminent peril group calls

  Scenario: An imminent peril call starts, with no alert
    When alice asks to call fire-2, as imminent peril
    Then the participating function receives an INVITE [functions.1]
    And its imminentperil-ind is true [functions.1]
    And it does not set alert-ind [relations.5]

  Scenario: An alert cannot be added to it
    When alice asks to call fire-2, as imminent peril, with an alert
    Then no INVITE says that alert-ind is true [relations.5]

  Scenario: A call goes up to imminent peril and to an emergency, and then down to normal
    Given alice is in a call with fire-1
    When alice asks to upgrade the call with fire-1, as imminent peril
    Then the participating function receives a re-INVITE [functions.2]
    And its imminentperil-ind is true [functions.2]
    When the participating function answers 200
    And alice asks to upgrade the call with fire-1, as an emergency
    Then the participating function receives a re-INVITE [functions.3]
    And its emergency-ind is true [functions.3]
    When the participating function answers 200
    And alice asks to cancel the emergency on fire-1
    Then the participating function receives a re-INVITE
    And it is at normal priority [relations.3-client]
    And it does not set imminentperil-ind [relations.3-client]
    When the participating function answers 200
    And alice next calls fire-1
    Then it is an ordinary call [relations.3-client]

  Scenario: The client follows another user's imminent peril, and cancels it
    Given alice is in a call with fire-1
    And alice has no priority state for fire-1
    When the participating function sends a re-INVITE in the dialog with:
      | mcvideo-calling-user-id | bob            |
      | imminentperil-ind       | true           |
      | Resource-Priority       | imminent peril |
    And the participating function receives 200
    Then alice's MVIG for fire-1 is in-progress [states.1]
    When alice asks to cancel the imminent peril on fire-1
    Then the participating function receives a re-INVITE [functions.4]
    And its imminentperil-ind is false [functions.4]
    And alice's MVIG for fire-1 is cancel-pending
    When the participating function answers 200
    Then alice's MVIG for fire-1 is no-imminent-peril [states.1]

  # For a user who may cancel imminent peril, 6.2.8.1.12 would ask for the normal priority as well.
  Scenario: Another user's imminent peril gives the next call its priority
    Given frank is in a call with fire-1
    When the participating function sends a re-INVITE in the dialog with:
      | mcvideo-calling-user-id | bob            |
      | imminentperil-ind       | true           |
      | Resource-Priority       | imminent peril |
    And the participating function receives 200
    And frank next calls fire-1
    Then it is at imminent peril priority [states.1]
    When the participating function answers 200
    And the participating function sends a re-INVITE in the dialog with:
      | mcvideo-calling-user-id | bob    |
      | imminentperil-ind       | false  |
      | Resource-Priority       | normal |
    And the participating function receives 200
    Then frank's MVIG for fire-1 is no-imminent-peril [states.1]
    When frank next calls fire-1
    Then it is an ordinary call [states.1]

  Scenario: A re-INVITE with no indicator leaves the group's imminent peril as it is
    Given alice is in a call with fire-1
    And the participating function sends a re-INVITE in the dialog with:
      | mcvideo-calling-user-id | bob            |
      | imminentperil-ind       | true           |
      | Resource-Priority       | imminent peril |
    And the participating function receives 200
    When the participating function sends a re-INVITE in the dialog with:
      | Resource-Priority | imminent peril |
    And the participating function receives 200
    Then alice's MVIG for fire-1 is in-progress [states.1]
    When alice asks to cancel the imminent peril on fire-1
    Then the participating function receives a re-INVITE [states.1]

  Scenario: Imminent peril is for groups only
    When alice asks to call bob, as imminent peril
    Then no request says that imminentperil-ind is true [relations.4]

  Scenario: A group's imminent peril does not reach into a private call
    Given alice is in a call with fire-1, as imminent peril
    When alice next calls bob
    Then it is an ordinary call [relations.4]

  @controlling @server
  Rule: The controlling function keeps the group's state

    Scenario: A call is upgraded for everyone, until that is cancelled
      Given alice is in a call with fire-2
      And everyone accepts every request
      When alice sends a re-INVITE in the dialog with:
        | imminentperil-ind | true           |
        | Resource-Priority | imminent peril |
      Then alice receives 200 [relations.1, aspects.3]
      And every affiliated member of fire-2 but alice receives a re-INVITE [relations.1]
      And it is at imminent peril priority [aspects.1]
      When alice sends a re-INVITE in the dialog with:
        | imminentperil-ind | false  |
        | Resource-Priority | normal |
      Then alice receives 200 [aspects.3]
      And every affiliated member of fire-2 but alice receives a re-INVITE [aspects.2]
      And it is at normal priority [aspects.2]

    Scenario: An emergency replaces imminent peril, which does not come back
      Given alice is in a call with fire-2, as imminent peril
      And everyone accepts every request
      When alice sends a re-INVITE in the dialog with:
        | emergency-ind     | true      |
        | alert-ind         | false     |
        | Resource-Priority | emergency |
      Then alice receives 200 [relations.2]
      And bob receives a re-INVITE [relations.2]
      And it is at emergency priority [relations.2]
      When alice sends a re-INVITE in the dialog with:
        | emergency-ind     | false  |
        | Resource-Priority | normal |
      Then bob receives a re-INVITE
      And it is an ordinary call [relations.3]
      When every call ends
      And bob sends a group call to fire-2
      Then carol receives an INVITE
      And it is an ordinary call [relations.3]

    Scenario: A request for imminent peril does not lower an emergency
      Given alice is in a call with fire-2, as an emergency
      And everyone accepts every request
      When bob sends a re-INVITE in the dialog with:
        | imminentperil-ind | true           |
        | Resource-Priority | imminent peril |
      Then no request says that imminentperil-ind is true [relations.3]
      When every call ends
      And bob sends a group call to fire-2
      Then carol receives an INVITE
      And it is at emergency priority [relations.3]

    Scenario: A later call on the group has the priority
      Given alice is in a call with fire-2, as imminent peril
      When every call ends
      And bob sends a group call to fire-2
      Then carol receives an INVITE
      And it is at imminent peril priority [states.3]

    Scenario: One group's imminent peril does not reach another group
      Given alice is in a call with fire-1, as imminent peril
      When every call ends
      And alice sends a group call to fire-2
      Then carol receives an INVITE
      And it is an ordinary call [states.3]

    Scenario: Cancelling one group's imminent peril leaves another group's
      Given everyone accepts every request
      And alice is in a call with fire-2, as imminent peril
      And every call ends
      And alice is in a call with fire-1, as imminent peril
      And alice sends a re-INVITE in the dialog with:
        | imminentperil-ind | false  |
        | Resource-Priority | normal |
      And alice receives 200
      When every call ends
      And bob sends a group call to fire-2
      Then carol receives an INVITE
      And it is at imminent peril priority [states.3]

    Scenario: A called member cancels the imminent peril, and another begins it again
      Given alice is in a call with fire-2, as imminent peril
      And everyone accepts every request
      When bob sends a re-INVITE in the dialog with:
        | imminentperil-ind | false  |
        | Resource-Priority | normal |
      Then bob receives 200 [aspects.3]
      And every affiliated member of fire-2 but bob receives a re-INVITE [aspects.2]
      And it is at normal priority [aspects.2]
      When carol sends a re-INVITE in the dialog with:
        | imminentperil-ind | true           |
        | Resource-Priority | imminent peril |
      Then carol receives 200 [aspects.3]
      And every affiliated member of fire-2 but carol receives a re-INVITE [aspects.1]
      And it is at imminent peril priority [aspects.1]

    Scenario: A user without the right cannot start an imminent peril call
      When erin sends a group call to fire-1 with:
        | imminentperil-ind | true           |
        | Resource-Priority | imminent peril |
      Then erin receives 4xx or 6xx [aspects.3]
      And erin receives 403 [aspects.3-status]
      And no request says that imminentperil-ind is true [aspects.3]

    Scenario: A refused imminent peril call leaves the group at normal priority
      Given erin sends a group call to fire-2 with:
        | imminentperil-ind | true           |
        | Resource-Priority | imminent peril |
      And erin receives 4xx or 6xx
      When bob sends a group call to fire-2
      Then carol receives an INVITE
      And it is an ordinary call [aspects.3]

    Scenario: A user without the right cannot upgrade the call of one who has it
      Given alice is in a call with fire-1
      And erin is in a call with fire-1
      When erin sends a re-INVITE in the dialog with:
        | imminentperil-ind | true           |
        | Resource-Priority | imminent peril |
      Then erin receives 4xx or 6xx [aspects.3]
      And erin receives 403 [aspects.3-status]
      And no request says that imminentperil-ind is true [aspects.3]

    Scenario: A user without the right cannot cancel one
      Given frank is in a call with fire-1, as imminent peril
      When frank sends a re-INVITE in the dialog with:
        | imminentperil-ind | false  |
        | Resource-Priority | normal |
      Then frank receives 4xx or 6xx [aspects.3]
      And frank receives 403 [aspects.3-status]
      And no request says that imminentperil-ind is false [aspects.3]

    Scenario: Only the right to start an imminent peril call counts, and an absent one is not granted
      Given everyone accepts every request
      When leo sends a group call to fire-3 with:
        | imminentperil-ind | true           |
        | Resource-Priority | imminent peril |
      Then leo receives 4xx or 6xx [aspects.3]
      And no request says that imminentperil-ind is true [aspects.3]
      When nina sends a group call to fire-3 with:
        | imminentperil-ind | true           |
        | Resource-Priority | imminent peril |
      Then nina receives 200 [aspects.3]

    Scenario: The right to cancel an alert is no right to cancel an imminent peril
      Given everyone accepts every request
      And heidi is in a call with fire-1
      And heidi sends a re-INVITE in the dialog with:
        | imminentperil-ind | true           |
        | Resource-Priority | imminent peril |
      And heidi receives 200
      When heidi sends a re-INVITE in the dialog with:
        | imminentperil-ind | false  |
        | Resource-Priority | normal |
      Then heidi receives 4xx or 6xx [aspects.3]
      And no request says that imminentperil-ind is false [aspects.3]

    Scenario: Only the rights to upgrade and to cancel count, and a refusal leaves the imminent peril to be cancelled
      Given everyone accepts every request
      And kim is in a call with fire-3
      And leo is in a call with fire-3
      And nina is in a call with fire-3
      When leo sends a re-INVITE in the dialog with:
        | imminentperil-ind | true           |
        | Resource-Priority | imminent peril |
      Then leo receives 4xx or 6xx [aspects.3]
      And no request says that imminentperil-ind is true [aspects.3]
      When kim sends a re-INVITE in the dialog with:
        | imminentperil-ind | true           |
        | Resource-Priority | imminent peril |
      Then kim receives 200 [aspects.3]
      And every affiliated member of fire-3 but kim receives a re-INVITE
      When nina sends a re-INVITE in the dialog with:
        | imminentperil-ind | false  |
        | Resource-Priority | normal |
      Then nina receives 4xx or 6xx [aspects.3]
      And no request says that imminentperil-ind is false [aspects.3]
      When leo sends a re-INVITE in the dialog with:
        | imminentperil-ind | false  |
        | Resource-Priority | normal |
      Then leo receives 200 [aspects.3]
      And nina receives a re-INVITE [aspects.3]
      And it is at normal priority [aspects.2]

    Scenario: Only the group's rule on imminent peril calls counts, and an absent one is not granted
      Given everyone accepts every request
      When kim sends a group call to drill with:
        | imminentperil-ind | true           |
        | Resource-Priority | imminent peril |
      Then kim receives 4xx or 6xx [aspects.3-group]
      And no request says that imminentperil-ind is true [aspects.3-group]
      When kim sends a group call to watch with:
        | imminentperil-ind | true           |
        | Resource-Priority | imminent peril |
      Then kim receives 4xx or 6xx [aspects.3-group]
      And no request says that imminentperil-ind is true [aspects.3-group]

    Scenario: The group's rule binds an upgrade too, and a dedicated group binds its user
      Given everyone accepts every request
      And bob is in a call with quiet
      And alice is in a call with quiet
      When alice sends a re-INVITE in the dialog with:
        | imminentperil-ind | true           |
        | Resource-Priority | imminent peril |
      Then alice receives 4xx or 6xx [aspects.3-group]
      And no request says that imminentperil-ind is true [aspects.3-group]
      When heidi sends a group call to fire-2 with:
        | imminentperil-ind | true           |
        | Resource-Priority | imminent peril |
      Then heidi receives 4xx or 6xx [aspects.3-group]
      And no request says that imminentperil-ind is true [aspects.3-group]
