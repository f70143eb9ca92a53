@24.281/9.2.2.2.1.3 @client
Feature: The client cancels the in-progress emergency of a chat group

  Scenario: A user without the right cannot cancel
    Given frank is in a call with fire-1, as an emergency
    When frank asks to cancel the emergency on fire-1
    Then frank's client shows "not authorised" [1a]
    And the participating function receives no re-INVITE [1b]
    And frank's MVEG for fire-1 is in-progress [1b]

  Scenario: A user cancels their own emergency
    Given alice is in a call with fire-1, as an emergency
    And alice's MVEG for fire-1 is in-progress
    And alice's MVEGC for fire-1 is granted
    When alice asks to cancel the emergency on fire-1
    Then the participating function receives a re-INVITE [6]
    And it has:
      | emergency-ind     | false   | [2] |
      | originated-by     | absent  | [2] |
      | SDP               | present | [4] |
      | Resource-Priority | normal  | [5] |
    And alice's MVEG for fire-1 is cancel-pending
    When the participating function answers 200
    Then alice's MVEG for fire-1 is no-emergency [on-2xx.1]
    And alice's MVEGC for fire-1 is capable [on-2xx.2]
    When alice next calls fire-1
    Then it is an ordinary call [on-2xx.2]

  Scenario: A refusal brings no alert that was not there before
    Given alice is in a call with fire-1, as an emergency
    When alice asks to cancel the emergency on fire-1
    And the participating function answers 403
    Then alice's states for fire-1 are:
      | MVEG | in-progress | [on-failure.1] |
      | MVEA | no-alert    | [on-failure.3] |
    When alice next calls fire-2, as an emergency, with an alert
    Then its alert-ind is true [on-failure.3]

  Scenario: The emergency of the earlier of two calls is cancelled
    Given alice is in a call with fire-1, as an emergency
    And alice is also in a call with fire-2, as an emergency
    When alice asks to cancel the emergency on fire-1
    Then the participating function receives a re-INVITE [6]
    And it belongs to the first call [6]
    And its Resource-Priority is normal [5]
    When the participating function answers 200
    Then alice's states for fire-1 are:
      | MVEG  | no-emergency | [on-2xx.1] |
      | MVEGC | capable      | [on-2xx.2] |
    And alice's states for fire-2 are:
      | MVEG  | in-progress | [on-2xx.1] |
      | MVEGC | granted     | [on-2xx.2] |
    When alice next calls fire-2
    Then it is at emergency priority [on-2xx.1]

  Rule: The user has an alert of their own

    Background:
      Given alice is in a call with fire-1, as an emergency, with an alert
      And alice's MVEA is initiated

    Scenario: The emergency is cancelled and the alert stands
      When alice asks to cancel the emergency on fire-1
      Then the participating function receives a re-INVITE
      And it does not have alert-ind false [2]
      When the participating function answers 200
      Then alice's MVEA is initiated [on-2xx.3]

    Scenario: The emergency and the alert are cancelled together
      When alice asks to cancel the emergency on fire-1 and alice's alert
      Then the participating function receives a re-INVITE
      And its alert-ind is false [2]
      And it has no originated-by [2]
      And alice's MVEA is cancel-pending
      When the participating function answers 200
      Then alice's MVEA is no-alert [on-2xx.3]
      When alice next calls fire-1, as an emergency, with an alert
      Then its alert-ind is true [on-2xx.3]

    Scenario: After warning 149, an INFO decides the alert
      When alice asks to cancel the emergency on fire-1 and alice's alert
      And the participating function answers 200 with warning 149
      Then alice's MVEG for fire-1 is no-emergency [on-2xx.1]
      And alice's MVEA is cancel-pending [on-2xx.3]
      When the participating function sends an INFO in the dialog with:
        | alert-ind | false |
      Then alice's MVEA is no-alert [on-info]
      When alice asks to upgrade the call with fire-1, as an emergency, with an alert
      Then the participating function receives a re-INVITE
      And its alert-ind is true [on-info]

    Scenario: A refusal says that the alert stands
      When alice asks to cancel the emergency on fire-1 and alice's alert
      Then the participating function receives a re-INVITE
      And alice's MVEG for fire-1 is cancel-pending
      And alice's MVEA is cancel-pending
      When the participating function answers 403 with:
        | alert-ind | true |
      Then alice's MVEG for fire-1 is in-progress [on-failure.1]
      And alice's MVEA is initiated [on-failure.2]
      When alice asks to cancel the emergency on fire-1 and alice's alert
      Then the participating function receives a re-INVITE [on-failure.1]
      And its alert-ind is false [on-failure.2]

    Scenario Outline: A refusal with <status> says nothing of the alert
      When alice asks to cancel the emergency on fire-1 and alice's alert
      And the participating function answers <status>
      Then alice's MVEG for fire-1 is in-progress [on-failure.1]
      And alice's MVEA is initiated [on-failure.3]
      When alice asks to cancel the emergency on fire-1 and alice's alert
      Then the participating function receives a re-INVITE [on-failure.1]
      And its alert-ind is false [on-failure.3]
      When the participating function answers <status>
      And every call ends
      And alice asks to clear the emergency state
      And alice next calls fire-1
      Then it is at emergency priority [on-failure.1]

      Examples:
        | status |
        | 403    |
        | 480    |
        | 500    |
        | 603    |

    Scenario: A refusal with a body says nothing of the alert, and a second try succeeds
      When alice asks to cancel the emergency on fire-1 and alice's alert
      And the participating function answers 403 with:
        | emergency-ind | true |
      Then alice's MVEA is initiated [on-failure.3]
      When alice asks to cancel the emergency on fire-1 and alice's alert
      Then the participating function receives a re-INVITE [6]
      And it has:
        | emergency-ind     | false   | [2]            |
        | alert-ind         | false   | [on-failure.3] |
        | SDP               | present | [4]            |
        | Resource-Priority | normal  | [5]            |
      And alice's MVEA is cancel-pending [6.2.8.1.3/both.2b]
      When the participating function answers 200
      Then alice's states for fire-1 are:
        | MVEG  | no-emergency | [on-2xx.1] |
        | MVEGC | capable      | [on-2xx.2] |
        | MVEA  | no-alert     | [on-2xx.3] |

    Scenario: Only the 2xx ends the emergency, and another warning than 149 leaves no alert pending
      When alice asks to cancel the emergency on fire-1 and alice's alert
      And the participating function answers 183
      Then alice's states for fire-1 are:
        | MVEG | cancel-pending | [on-2xx.1] |
        | MVEA | cancel-pending | [on-2xx.3] |
      When the participating function answers 200 with:
        | Warning | "399 mcvet.invalid "123 MCVideo session already exists"" |
      Then alice's MVEA is no-alert [on-2xx.3]
      When alice asks to upgrade the call with fire-1, as an emergency, with an alert
      Then the participating function receives a re-INVITE
      And its alert-ind is true [on-2xx.3]

    Scenario: Another user's alert is cancelled, and the user's own stands
      Given the participating function sends a re-INVITE in the dialog with:
        | mcvideo-calling-user-id | bob       |
        | emergency-ind           | true      |
        | alert-ind               | true      |
        | Resource-Priority       | emergency |
      And the participating function receives 200
      When alice asks to cancel the emergency on fire-1 and bob's alert
      And the participating function answers 200
      Then alice's MVEA is initiated [on-2xx.3]
      When alice next calls fire-2
      Then its emergency-ind is true [on-2xx.3]

  Rule: Another user began the emergency

    Background:
      Given alice is in a call with fire-1
      And the participating function sends a re-INVITE in the dialog with:
        | mcvideo-calling-user-id | bob       |
        | emergency-ind           | true      |
        | alert-ind               | true      |
        | Resource-Priority       | emergency |
      And the participating function receives 200
      And alice's MVEG for fire-1 is in-progress

    Scenario: The other user's emergency is cancelled
      When alice asks to cancel the emergency on fire-1
      Then the participating function receives a re-INVITE [6]
      And it has:
        | emergency-ind     | false  | [3] |
        | originated-by     | absent | [3] |
        | Resource-Priority | normal | [5] |
      And it does not have alert-ind false [3]
      When the participating function answers 200
      Then alice's MVEG for fire-1 is no-emergency [on-2xx.1]

    Scenario: The other user's alert is cancelled with it
      When alice asks to cancel the emergency on fire-1 and bob's alert
      Then the participating function receives a re-INVITE
      And its alert-ind is false [3]
      And its originated-by is bob [3]

    Scenario: A refusal about the other user's alert leaves the user's own state alone
      When alice asks to cancel the emergency on fire-1 and bob's alert
      And the participating function answers 403 with:
        | alert-ind | true |
      Then alice's MVEA is no-alert [on-failure.2]
      When alice next calls fire-1
      Then it is at emergency priority [on-failure.1]
