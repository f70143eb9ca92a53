@24.281/6.2.8.1.5 @client
Feature: The client's priority group call is refused

  Scenario Outline: An emergency call with an alert gets <status>
    When alice asks to call fire-1, as an emergency, with an alert
    Then alice's states for fire-1 are:
      | MVEGC | requested       |
      | MVEG  | confirm-pending |
      | MVEA  | confirm-pending |
    When the participating function answers <status>
    Then alice's states for fire-1 are:
      | MVEGC | capable      | [1a] |
      | MVEG  | no-emergency | [1b] |
      | MVEA  | no-alert     | [1c] |
    When alice asks to clear the emergency state
    And alice next calls fire-1
    Then it is an ordinary call [1a]
    When alice next calls fire-1, as an emergency, with an alert
    Then its alert-ind is true [1c]

    Examples:
      | status |
      | 403    |
      | 480    |
      | 486    |
      | 500    |
      | 603    |

  Scenario: A refusal leaves an earlier emergency alone
    Given alice is in a call with fire-1, as an emergency
    And alice's MVEGC for fire-1 is granted
    When alice next calls fire-1
    And the participating function answers 480
    Then alice's states for fire-1 are:
      | MVEGC | capable     | [1a] |
      | MVEG  | in-progress | [1b] |
    When alice asks to clear the emergency state
    And alice next calls fire-1
    Then it is at emergency priority [1b]

  @needs-pre-established-session
  Scenario: An emergency call over the pre-established session is refused
    Given alice has a pre-established session
    When alice asks to call fire-1, as an emergency, over the pre-established session
    And the participating function answers 403
    Then alice's states for fire-1 are:
      | MVEGC | capable      | [1a] |
      | MVEG  | no-emergency | [1b] |

  Scenario Outline: An imminent peril call gets <status>
    When alice asks to call fire-1, as imminent peril
    Then alice's states for fire-1 are:
      | MVIG  | confirm-pending |
      | MVIGC | requested       |
    When the participating function answers <status>
    Then alice's states for fire-1 are:
      | MVIG  | no-imminent-peril | [2a] |
      | MVIGC | capable           | [2b] |
    When alice next calls fire-1
    Then it is an ordinary call [2b]

    Examples:
      | status |
      | 403    |
      | 480    |
      | 486    |
      | 500    |
      | 603    |

  # The call stays up to the end, since its release would put the states back too (6.2.8.1.17).
  Scenario Outline: An upgrade to an emergency gets <status>
    Given alice is in a call with fire-1
    When alice asks to upgrade the call with fire-1, as an emergency, with an alert
    And the participating function answers <status>
    Then alice's states for fire-1 are:
      | MVEGC | capable      | [1a] |
      | MVEG  | no-emergency | [1b] |
      | MVEA  | no-alert     | [1c] |
    When alice asks to clear the emergency state
    And alice asks to upgrade the call with fire-1, as imminent peril
    Then the participating function receives a re-INVITE [1b]
    And it is at imminent peril priority [1a]
    When the participating function answers 200
    And alice asks to upgrade the call with fire-1, as an emergency, with an alert
    Then the participating function receives a re-INVITE
    And its alert-ind is true [1c]

    Examples:
      | status |
      | 403    |
      | 480    |
      | 500    |
      | 603    |

  Scenario Outline: An upgrade to imminent peril gets <status>
    Given alice is in a call with fire-1
    When alice asks to upgrade the call with fire-1, as imminent peril
    And the participating function answers <status>
    Then alice's states for fire-1 are:
      | MVIG  | no-imminent-peril | [2a] |
      | MVIGC | capable           | [2b] |
    When alice asks to upgrade the call with fire-1, as imminent peril
    Then the participating function receives a re-INVITE [2b]
    And its imminentperil-ind is true [2b]

    Examples:
      | status |
      | 403    |
      | 480    |
      | 500    |
      | 603    |

  # While an alert stands, cancelling the call alone leaves the user in the emergency state (6.2.8.1.3).
  Scenario: The refusal of a call with no alert leaves an earlier alert alone
    Given alice asks to alert fire-1
    And the participating function answers 200
    And alice's MVEA is initiated
    When alice next calls fire-1, as an emergency
    And the rest applies only if its alert-ind is absent or false
    And the participating function answers 403
    Then alice's MVEA is initiated [1c]
    When alice is in a call with fire-1, as an emergency
    And alice asks to cancel the emergency on fire-1
    And the participating function answers 200
    And alice next calls fire-2
    Then its emergency-ind is true [1c]

  Scenario: The refusal of a second emergency call leaves the first alone
    Given alice is in a call with fire-1, as an emergency
    When alice also calls fire-2, as an emergency
    And the participating function answers 403
    Then alice's states for fire-2 are:
      | MVEGC | capable      | [1a] |
      | MVEG  | no-emergency | [1b] |
    And alice's states for fire-1 are:
      | MVEGC | granted     | [1a] |
      | MVEG  | in-progress | [1b] |
    When alice asks to cancel the emergency on fire-1
    Then the participating function receives a re-INVITE [1b]

  Scenario: The refusal of a second imminent peril call leaves the first alone
    Given alice is in a call with fire-1, as imminent peril
    When alice also calls fire-2, as imminent peril
    And the participating function answers 403
    Then alice's states for fire-1 are:
      | MVIG  | in-progress | [2a] |
      | MVIGC | granted     | [2b] |
    When alice asks to cancel the imminent peril on fire-1
    Then the participating function receives a re-INVITE [2a]
