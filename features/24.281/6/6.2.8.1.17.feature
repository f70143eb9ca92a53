@24.281/6.2.8.1.17 @client
Feature: A priority group call is released before it is granted

  Scenario: The user gives up an emergency call while it is being set up
    Given alice asks to call fire-1, as an emergency, with an alert
    And the participating function answers 100
    And alice's states for fire-1 are:
      | MVEGC | requested       |
      | MVEG  | confirm-pending |
      | MVEA  | confirm-pending |
    When alice asks to hang up
    Then alice's states for fire-1 are:
      | MVEGC | capable      | [1a] |
      | MVEG  | no-emergency | [1b] |
      | MVEA  | no-alert     | [1c] |
    When alice asks to clear the emergency state
    And alice next calls fire-1
    Then it is an ordinary call [1a]
    When alice next calls fire-1, as an emergency, with an alert
    Then its alert-ind is true [1c]

  Scenario: The network releases the call during an upgrade
    Given alice is in a call with fire-1
    And alice asks to upgrade the call with fire-1, as an emergency, with an alert
    And the participating function receives a re-INVITE
    When the participating function sends a BYE in the dialog
    Then alice's states for fire-1 are:
      | MVEGC | capable      | [1a] |
      | MVEG  | no-emergency | [1b] |
      | MVEA  | no-alert     | [1c] |
    When alice asks to clear the emergency state
    And alice next calls fire-1
    Then it is an ordinary call [1a]
    When alice next calls fire-1, as an emergency, with an alert
    Then its alert-ind is true [1c]

  Scenario: An emergency that was granted outlives its call
    Given alice is in a call with fire-1, as an emergency, with an alert
    When the participating function sends a BYE in the dialog
    Then alice's states for fire-1 are:
      | MVEG | in-progress | [1b] |
      | MVEA | initiated   | [1c] |
    When alice asks to clear the emergency state
    And alice next calls fire-1
    Then it is at emergency priority [1b]

  Scenario: The network releases an imminent peril call before the INFO that was to decide it
    Given alice asks to call fire-1, as imminent peril
    And the participating function answers 200 with warning 149
    And alice's states for fire-1 are:
      | MVIG  | confirm-pending |
      | MVIGC | requested       |
    When the participating function sends a BYE in the dialog
    Then alice's states for fire-1 are:
      | MVIG  | no-imminent-peril | [2a] |
      | MVIGC | capable           | [2b] |
    When alice next calls fire-1
    Then it is an ordinary call [2b]

  Scenario: Imminent peril that was granted outlives its call
    Given alice is in a call with fire-1, as imminent peril
    When the participating function sends a BYE in the dialog
    Then alice's MVIG for fire-1 is in-progress [2a]

  Scenario: The user gives up an imminent peril call while it is being set up
    Given alice asks to call fire-1, as imminent peril
    And the participating function answers 100
    When alice asks to hang up
    Then alice's states for fire-1 are:
      | MVIG  | no-imminent-peril | [2a] |
      | MVIGC | capable           | [2b] |
    When alice next calls fire-1
    Then it is an ordinary call [2b]

  Scenario Outline: The user hangs up during an upgrade to <kind>
    Given alice is in a call with fire-1
    And alice asks to upgrade the call with fire-1, as <kind>
    And the participating function answers 100
    When alice asks to hang up
    Then alice's states for fire-1 are:
      | <call>  | capable | [<call step>]  |
      | <group> | <none>  | [<group step>] |
    When alice asks to clear the emergency state
    And alice next calls fire-1
    Then it is an ordinary call [<call step>]

    Examples:
      | kind           | call  | call step | group | none              | group step |
      | an emergency   | MVEGC | 1a        | MVEG  | no-emergency      | 1b         |
      | imminent peril | MVIGC | 2b        | MVIG  | no-imminent-peril | 2a         |

  Scenario: The release of another call leaves the request pending
    Given alice is in a call with fire-2
    And alice also calls fire-1, as an emergency, with an alert
    And the participating function answers 100
    When the participating function sends a BYE in the dialog
    Then alice's states for fire-1 are:
      | MVEGC | requested       | [1a] |
      | MVEG  | confirm-pending | [1b] |
      | MVEA  | confirm-pending | [1c] |
    When the participating function answers the INVITE with 200
    And alice asks to cancel the emergency on fire-1 and alice's alert
    Then the participating function receives a re-INVITE [1b]
    And its alert-ind is false [1c]

  # With no provisional response the client cannot cancel, so no 487 puts its states right.
  Scenario: The user gives up an emergency call that nothing has answered
    Given alice asks to call fire-1, as an emergency, with an alert
    And the participating function receives an INVITE
    When alice asks to hang up
    Then alice's states for fire-1 are:
      | MVEGC | capable      | [1a] |
      | MVEG  | no-emergency | [1b] |
      | MVEA  | no-alert     | [1c] |
