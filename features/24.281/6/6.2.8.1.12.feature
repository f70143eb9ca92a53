@24.281/6.2.8.1.12 @client
Feature: The Resource-Priority of an imminent peril group call

  Scenario: The user's own imminent peril call, from its start to after its cancelling
    When alice asks to call fire-1, as imminent peril
    Then the participating function receives an INVITE
    And it is at imminent peril priority [own]
    When the participating function answers 200
    And alice next calls fire-1
    # The end of the first call may have made MVIGC capable, and then both lists apply to a user who may cancel.
    Then any Resource-Priority that it has is imminent peril or normal [own]
    When the participating function answers 200
    And alice asks to cancel the imminent peril on fire-1
    Then the participating function receives a re-INVITE
    And its Resource-Priority is normal [normal]
    And it is at normal priority [normal]
    When the participating function answers 200
    And alice next calls fire-1
    Then it is at normal priority [normal]

  Scenario: A user who may not cancel imminent peril calls the group again
    Given frank is in a call with fire-1, as imminent peril
    When frank next calls fire-1
    Then it is at imminent peril priority [group]

  @needs-pre-established-session
  Scenario: The user's own imminent peril call over the pre-established session
    Given alice has a pre-established session
    When alice asks to call fire-1, as imminent peril, over the pre-established session
    Then the participating function receives a REFER
    And it is at imminent peril priority [own]

  Scenario: A user with no right to such calls joins a group in imminent peril
    Given erin is in a call with fire-1
    And the participating function sends a re-INVITE in the dialog with:
      | mcvideo-calling-user-id | bob            |
      | imminentperil-ind       | true           |
      | Resource-Priority       | imminent peril |
    And the participating function receives 200
    When erin next calls fire-1
    Then it is at imminent peril priority [group]

  Scenario: One group's imminent peril gives no priority on another
    Given alice is in a call with fire-1
    And the participating function sends a re-INVITE in the dialog with:
      | mcvideo-calling-user-id | bob            |
      | imminentperil-ind       | true           |
      | Resource-Priority       | imminent peril |
    And the participating function receives 200
    Then alice's MVIG for fire-2 is no-imminent-peril [normal]
    When alice next calls fire-2
    Then it is an ordinary call [normal]

  Scenario: The user's own imminent peril call gives no priority to a second call
    Given alice is in a call with fire-1, as imminent peril
    Then alice's MVIGC for fire-2 is capable [normal]
    When alice also calls fire-2
    Then it is an ordinary call [normal]
    When the participating function answers 200
    Then alice's states for fire-1 are:
      | MVIGC | granted     | [own]   |
      | MVIG  | in-progress | [group] |

  Scenario: A call to another group leaves the first its priority
    Given frank is in a call with fire-1, as imminent peril
    When frank next calls fire-2
    Then it is an ordinary call [normal]
    When the participating function answers 200
    And frank next calls fire-1
    Then it is at imminent peril priority [group]
