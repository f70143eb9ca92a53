@24.281/6.2.8.1.9 @client
Feature: The client asks for an imminent peril group call

  Scenario: An imminent peril call
    Given alice has no priority state for fire-1
    When alice asks to call fire-1, as imminent peril
    Then the participating function receives an INVITE [1a]
    And its imminentperil-ind is true [1a]
    And it is at imminent peril priority [1a-state]
    And alice's states for fire-1 are:
      | MVIGC | requested       | [1a-state] |
      | MVIG  | confirm-pending | [1b]       |

  @needs-pre-established-session
  Scenario: An imminent peril call over the pre-established session
    Given alice has a pre-established session
    When alice asks to call fire-1, as imminent peril, over the pre-established session
    Then the participating function receives a REFER [1a]
    And it refers to a request [1a]
    And its imminentperil-ind is true [1a]

  Scenario: The group is in imminent peril already
    Given alice is in a call with fire-1
    And the participating function sends a re-INVITE in the dialog with:
      | mcvideo-calling-user-id | bob            |
      | imminentperil-ind       | true           |
      | Resource-Priority       | imminent peril |
    And the participating function receives 200
    When alice next calls fire-1, as imminent peril
    Then alice's MVIG for fire-1 is in-progress [1b]

  Scenario: The group is in an emergency
    Given alice is in a call with fire-1
    And the participating function sends a re-INVITE in the dialog with:
      | mcvideo-calling-user-id | bob       |
      | emergency-ind           | true      |
      | alert-ind               | false     |
      | Resource-Priority       | emergency |
    And the participating function receives 200
    When alice asks to upgrade the call with fire-1, as imminent peril
    Then no request says that imminentperil-ind is true [1a]
    And alice's states for fire-1 are:
      | MVIGC | capable           | [1a-state] |
      | MVIG  | no-imminent-peril | [1b]       |

  Scenario: Imminent peril is asked for again after it was cancelled, and then on another group
    Given alice is in a call with fire-1, as imminent peril
    And alice asks to cancel the imminent peril on fire-1
    And the participating function answers 200
    When alice next calls fire-1, as imminent peril
    Then its imminentperil-ind is true [1a]
    When the participating function answers 200
    And alice next calls fire-2, as imminent peril
    Then its imminentperil-ind is true [1a]
    And alice's states for fire-2 are:
      | MVIGC | requested       | [1a-state] |
      | MVIG  | confirm-pending | [1b]       |
    And alice's MVIG for fire-1 is in-progress [1b]

  Scenario: Another group is in an emergency
    Given alice is in a call with fire-2
    And the participating function sends a re-INVITE in the dialog with:
      | mcvideo-calling-user-id | bob       |
      | emergency-ind           | true      |
      | alert-ind               | false     |
      | Resource-Priority       | emergency |
    And the participating function receives 200
    When alice next calls fire-1, as imminent peril
    Then its imminentperil-ind is true [1a]
