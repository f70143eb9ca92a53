@24.281/6.2.8.1.2 @client
Feature: The Resource-Priority of an emergency group call

  Scenario: The user's own emergency call, from its start to its cancelling
    When alice asks to call fire-1, as an emergency
    Then the participating function receives an INVITE
    And it is at emergency priority [own]
    When the participating function answers 200
    And alice next calls fire-1
    Then it is at emergency priority [own]
    When the participating function answers 200
    And alice asks to cancel the emergency on fire-1
    Then the participating function receives a re-INVITE
    And its Resource-Priority is normal [cancel]
    And it is at normal priority [cancel]

  Scenario: An upgrade
    Given alice is in a call with fire-2
    When alice asks to upgrade the call with fire-2, as an emergency
    Then the participating function receives a re-INVITE
    And it is at emergency priority [own]

  @needs-pre-established-session
  Scenario: The user's own emergency call over the pre-established session
    Given alice has a pre-established session
    When alice asks to call fire-1, as an emergency, over the pre-established session
    Then the participating function receives a REFER
    And it is at emergency priority [own]

  Scenario: A user with no right to emergency calls joins a group in emergency
    Given erin is in a call with fire-1
    And the participating function sends a re-INVITE in the dialog with:
      | mcvideo-calling-user-id | bob       |
      | emergency-ind           | true      |
      | alert-ind               | false     |
      | Resource-Priority       | emergency |
    And the participating function receives 200
    When erin next calls fire-1
    Then it is at emergency priority [group]

  @needs-pre-established-session
  Scenario: A user joins a group in emergency over the pre-established session
    Given alice is in a call with fire-1
    And the participating function sends a re-INVITE in the dialog with:
      | mcvideo-calling-user-id | bob       |
      | emergency-ind           | true      |
      | alert-ind               | false     |
      | Resource-Priority       | emergency |
    And the participating function receives 200
    And every call ends
    And alice has a pre-established session
    When alice asks to call fire-1, over the pre-established session
    Then the participating function receives a REFER
    And it is at emergency priority [group]

  Scenario: One group's emergency gives no priority on another
    Given alice is in a call with fire-1
    And the participating function sends a re-INVITE in the dialog with:
      | mcvideo-calling-user-id | bob       |
      | emergency-ind           | true      |
      | alert-ind               | false     |
      | Resource-Priority       | emergency |
    And the participating function receives 200
    When alice next calls fire-2
    Then it is an ordinary call [group]

  Scenario: The user's own emergency call gives no priority on another group
    Given alice is in a call with fire-1, as an emergency
    Then alice's states for fire-2 are:
      | MVEGC | capable      | [own]   |
      | MVEG  | no-emergency | [group] |
    When every call ends
    And alice asks to clear the emergency state
    And alice next calls fire-2
    Then it is an ordinary call [own]
    When the participating function answers 200
    And alice next calls fire-1
    Then it is at emergency priority [group]

  Scenario: A second call at the same time has the priority of its own group
    Given alice is in a call with fire-1, as an emergency
    And alice asks to clear the emergency state
    And no re-INVITE is sent
    When alice also calls fire-2
    Then it is an ordinary call [own]
    When the participating function answers 200
    Then alice's states for fire-1 are:
      | MVEGC | granted     | [own]   |
      | MVEG  | in-progress | [group] |
    And alice's states for fire-2 are:
      | MVEGC | capable      | [own]   |
      | MVEG  | no-emergency | [group] |

  Scenario: Of two groups in emergency, the one that is not cancelled keeps its priority
    Given alice is in a call with fire-2
    And the participating function sends a re-INVITE in the dialog with:
      | mcvideo-calling-user-id | bob       |
      | emergency-ind           | true      |
      | alert-ind               | false     |
      | Resource-Priority       | emergency |
    And the participating function receives 200
    And every call ends
    And alice is in a call with fire-1
    And the participating function sends a re-INVITE in the dialog with:
      | mcvideo-calling-user-id | carol     |
      | emergency-ind           | true      |
      | alert-ind               | false     |
      | Resource-Priority       | emergency |
    And the participating function receives 200
    When alice asks to cancel the emergency on fire-1
    And the participating function answers 200
    Then alice's MVEG for fire-2 is in-progress [group]
    When alice next calls fire-2
    Then it is at emergency priority [group]
