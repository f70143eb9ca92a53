@24.281/6.2.8.1.13 @client
Feature: The client receives an INFO about its priority group call

  Scenario: An INFO that says nothing of an emergency starts none
    Given alice asks to call fire-1, as imminent peril
    And the participating function answers 200 with warning 149
    When the participating function sends an INFO in the dialog with:
      | imminentperil-ind | false |
    Then alice's MVEG for fire-1 is no-emergency [2a-iii]
    When alice next calls fire-1
    Then any Resource-Priority that it has is imminent peril or normal [2a-iii]

  Scenario: The INFO comes in the earlier of two calls
    Given alice asks to call fire-1, as imminent peril
    And the participating function answers 200 with warning 149
    And alice is also in a call with fire-2, as imminent peril
    When the participating function sends an INFO in the first call with:
      | emergency-ind     | true  |
      | imminentperil-ind | false |
    Then alice's states for fire-1 are:
      | MVIG  | no-imminent-peril | [2a-i]   |
      | MVIGC | capable           | [2a-ii]  |
      | MVEG  | in-progress       | [2a-iii] |
    And alice's states for fire-2 are:
      | MVIG  | in-progress  | [2a-i]   |
      | MVIGC | granted      | [2a-ii]  |
      | MVEG  | no-emergency | [2a-iii] |
    When alice next calls fire-1
    Then it is at emergency priority [2a-iii]

  Rule: An emergency call was granted, and its alert is pending

    Background:
      Given alice asks to call fire-1, as an emergency, with an alert
      And the participating function answers 200 with warning 149
      And alice's MVEA is confirm-pending

    Scenario: The alert is refused
      When the participating function sends an INFO in the dialog with:
        | emergency-ind | true  |
        | alert-ind     | false |
      Then alice's MVEA is no-alert [1a-i]
      When alice asks to upgrade the call with fire-1, as an emergency, with an alert
      Then the participating function receives a re-INVITE
      And its alert-ind is true [1a-i]

    Scenario: The alert is confirmed, after an INFO that says nothing of it
      When the participating function sends an INFO in the dialog with:
        | emergency-ind | true |
      Then alice's MVEA is confirm-pending [1a-ii]
      When the participating function sends an INFO in the dialog with:
        | alert-ind | true |
      Then alice's MVEA is initiated [1a-ii]
      # While an alert stands, cancelling the call alone leaves the user in the emergency state (6.2.8.1.3).
      When alice asks to cancel the emergency on fire-1
      And the participating function answers 200
      And alice next calls fire-2
      Then its emergency-ind is true [1a-ii]

  Rule: The user asked for imminent peril on a group that is in an emergency

    Scenario Outline: The INFO comes while the call is <state>
      Given alice asks to call fire-1, as imminent peril
      And the participating function answers <answer>
      And alice's states for fire-1 are:
        | MVIG  | <group state> |
        | MVIGC | <state>       |
        | MVEG  | no-emergency  |
      When the participating function sends an INFO in the dialog with:
        | emergency-ind     | true  |
        | imminentperil-ind | false |
      Then alice's states for fire-1 are:
        | MVIG  | no-imminent-peril | [2a-i]   |
        | MVIGC | capable           | [2a-ii]  |
        | MVEG  | in-progress       | [2a-iii] |
      When alice next calls fire-1
      Then it is at emergency priority [2a-iii]
      When the participating function answers 200
      And alice asks to cancel the emergency on fire-1
      And the participating function answers 200
      And alice next calls fire-1
      Then it is an ordinary call [2a-i, 2a-ii]

      Examples:
        | answer               | state     | group state     |
        | 200 with warning 149 | requested | confirm-pending |
        | 200                  | granted   | in-progress     |

  Rule: The user's own alert is being cancelled

    Background:
      Given alice is in a call with fire-1, as an emergency, with an alert
      And alice asks to cancel the emergency on fire-1 and alice's alert
      And the participating function answers 200 with warning 149
      And alice's MVEA is cancel-pending

    Scenario: The alert stands
      When the participating function sends an INFO in the dialog with:
        | alert-ind | true |
      Then alice's MVEA is initiated [3a]

    Scenario: The alert stands, after an INFO that says nothing of it
      When the participating function sends an INFO in the dialog with:
        | emergency-ind | false |
      Then alice's MVEA is cancel-pending [3b]
      When the participating function sends an INFO in the dialog with:
        | alert-ind | true |
      Then alice's MVEA is initiated [3a]
      When alice asks to upgrade the call with fire-1, as an emergency
      And the participating function answers 200
      And alice asks to cancel the emergency on fire-1 and alice's alert
      Then the participating function receives a re-INVITE
      And its alert-ind is false [3a]

    Scenario: The alert is gone
      When the participating function sends an INFO in the dialog with:
        | alert-ind | false |
      Then alice's MVEA is no-alert [3b]
      When alice asks to upgrade the call with fire-1, as an emergency, with an alert
      Then the participating function receives a re-INVITE
      And its alert-ind is true [3b]

  Rule: Another user's alert is being cancelled

    Scenario: The INFO is not about the user's own alert
      Given alice is in a call with fire-1
      And the participating function sends a re-INVITE in the dialog with:
        | mcvideo-calling-user-id | bob       |
        | emergency-ind           | true      |
        | alert-ind               | true      |
        | Resource-Priority       | emergency |
      And the participating function receives 200
      And alice asks to cancel the emergency on fire-1 and bob's alert
      And the participating function answers 200 with warning 149
      When the participating function sends an INFO in the dialog with:
        | alert-ind | true |
      Then alice's MVEA is no-alert [3a]
