@24.281/6.2.8.1.4 @client
Feature: The client's priority group call is granted

  Scenario: An emergency call with an alert is granted
    When alice asks to call fire-1, as an emergency, with an alert
    Then alice's states for fire-1 are:
      | MVEG  | confirm-pending |
      | MVEA  | confirm-pending |
      | MVEGC | requested       |
    When the participating function answers 200
    Then alice's states for fire-1 are:
      | MVEG  | in-progress | [1a] |
      | MVEA  | initiated   | [1b] |
      | MVEGC | granted     | [1c] |

  # A refusal takes back a state that is only pending, and leaves one that is in progress.
  Scenario: The group's emergency outlasts a later refusal
    Given alice is in a call with fire-1, as an emergency
    When alice next calls fire-1
    And the participating function answers 480
    And alice asks to clear the emergency state
    And alice next calls fire-1
    Then it is at emergency priority [1a]

  Scenario: Warning 149 leaves the alert pending
    When alice asks to call fire-1, as an emergency, with an alert
    And the participating function answers 200 with warning 149
    Then alice's states for fire-1 are:
      | MVEG  | in-progress     | [1a] |
      | MVEA  | confirm-pending | [1b] |
      | MVEGC | granted         | [1c] |

  # A participating function may accept a REFER before the call is decided, so the client may wait for more.
  @needs-pre-established-session
  Scenario: An emergency call over the pre-established session is accepted
    Given alice has a pre-established session
    When alice asks to call fire-1, as an emergency, over the pre-established session
    And the participating function answers 200
    Then alice's states for fire-1 are:
      | MVEG  | in-progress or confirm-pending | [1a] |
      | MVEGC | granted or requested           | [1c] |

  Scenario: Imminent peril is granted, and then an emergency replaces it
    When alice asks to call fire-1, as imminent peril
    Then alice's states for fire-1 are:
      | MVIGC | requested       |
      | MVIG  | confirm-pending |
    When the participating function answers 200
    Then alice's states for fire-1 are:
      | MVIGC | granted     | [2a] |
      | MVIG  | in-progress | [2b] |
    When alice asks to upgrade the call with fire-1, as an emergency
    And the participating function answers 200
    Then alice's states for fire-1 are:
      | MVIGC | capable           | [1d] |
      | MVIG  | no-imminent-peril | [1d] |
    When alice asks to cancel the emergency on fire-1
    And the participating function answers 200
    And alice next calls fire-1
    Then it is an ordinary call [1d]

  Scenario: Imminent peril that was granted can be cancelled
    Given alice is in a call with fire-1, as imminent peril
    When alice asks to cancel the imminent peril on fire-1
    Then the participating function receives a re-INVITE [2b]

  Scenario: Warning 149 leaves imminent peril pending
    When alice asks to call fire-1, as imminent peril
    And the participating function answers 200 with warning 149
    Then alice's states for fire-1 are:
      | MVIGC | requested       | [2a] |
      | MVIG  | confirm-pending | [2b] |

  # A refusal or a release takes back only a state that is still pending.
  Scenario: Provisional responses grant no emergency
    When alice asks to call fire-1, as an emergency, with an alert
    And the participating function answers 180
    And the participating function answers 183
    Then alice's states for fire-1 are:
      | MVEG  | confirm-pending | [1a] |
      | MVEA  | confirm-pending | [1b] |
      | MVEGC | requested       | [1c] |
    When the participating function answers 403
    And alice asks to clear the emergency state
    And alice next calls fire-1
    Then it is an ordinary call [1a]

  Scenario: Provisional responses grant no imminent peril
    When alice asks to call fire-1, as imminent peril
    And the participating function answers 180
    And the participating function answers 183
    Then alice's states for fire-1 are:
      | MVIGC | requested       | [2a] |
      | MVIG  | confirm-pending | [2b] |
    When alice asks to hang up
    And alice next calls fire-1
    Then it is an ordinary call [2b]

  Scenario: Another warning than 149 leaves no alert pending
    When alice asks to call fire-2, as an emergency, with an alert
    And the participating function answers 200 with:
      | Warning | "399 mcvet.invalid "123 MCVideo session already exists"" |
    Then alice's MVEA is initiated [1b]

  Scenario: Another warning than 149 leaves no imminent peril pending
    When alice asks to call fire-2, as imminent peril
    And the participating function answers 200 with:
      | Warning | "399 mcvet.invalid "123 MCVideo session already exists"" |
    Then alice's states for fire-2 are:
      | MVIGC | granted     | [2a] |
      | MVIG  | in-progress | [2b] |
    When alice asks to cancel the imminent peril on fire-2
    Then the participating function receives a re-INVITE [2b]

  Scenario: An upgrade to an emergency is granted
    Given alice is in a call with fire-2
    When alice asks to upgrade the call with fire-2, as an emergency, with an alert
    And the participating function answers 200
    Then alice's states for fire-2 are:
      | MVEG  | in-progress | [1a] |
      | MVEA  | initiated   | [1b] |
      | MVEGC | granted     | [1c] |
    When every call ends
    And alice asks to clear the emergency state
    And alice next calls fire-2
    Then it is at emergency priority [1a]

  Scenario: An upgrade to imminent peril is granted
    Given alice is in a call with fire-2
    When alice asks to upgrade the call with fire-2, as imminent peril
    And the participating function answers 200
    Then alice's states for fire-2 are:
      | MVIGC | granted     | [2a] |
      | MVIG  | in-progress | [2b] |
    When alice asks to cancel the imminent peril on fire-2
    Then the participating function receives a re-INVITE [2b]

  Scenario: An emergency replaces no imminent peril on another group
    Given frank is in a call with fire-1, as imminent peril
    When frank next calls fire-2, as an emergency
    And the participating function answers 200
    Then frank's MVIG for fire-1 is in-progress [1d]
    When every call ends
    And frank asks to clear the emergency state
    And frank next calls fire-1
    Then it is at imminent peril priority [1d]
