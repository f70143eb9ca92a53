@24.281/6.2.8.1.14 @client
Feature: The client cancels another user's emergency group call

  Scenario: The emergency alone is cancelled
    Given alice is in a call with fire-2
    And the participating function sends a re-INVITE in the dialog with:
      | mcvideo-calling-user-id | bob       |
      | emergency-ind           | true      |
      | alert-ind               | true      |
      | Resource-Priority       | emergency |
    And the participating function receives 200
    And alice's MVEG for fire-2 is in-progress
    When alice asks to cancel the emergency on fire-2
    Then the participating function receives a re-INVITE [0]
    And its emergency-ind is false [1]
    And it has no originated-by [3b]
    And it is at normal priority [2]
    And alice's MVEG for fire-2 is cancel-pending [2]

  Scenario: The other user's alert is cancelled with it
    Given alice is in a call with fire-1
    And the participating function sends a re-INVITE in the dialog with:
      | mcvideo-calling-user-id | bob       |
      | emergency-ind           | true      |
      | alert-ind               | true      |
      | Resource-Priority       | emergency |
    And the participating function receives 200
    When alice asks to cancel the emergency on fire-1 and bob's alert
    Then the participating function receives a re-INVITE [0]
    And it has:
      | emergency-ind | false | [1]  |
      | alert-ind     | false | [3a] |
      | originated-by | bob   | [3b] |

  Scenario: The user may not cancel the alert
    Given grace is in a call with fire-1
    And the participating function sends a re-INVITE in the dialog with:
      | mcvideo-calling-user-id | bob       |
      | emergency-ind           | true      |
      | alert-ind               | true      |
      | Resource-Priority       | emergency |
    And the participating function receives 200
    When grace asks to cancel the emergency on fire-1 and bob's alert
    Then the participating function receives a re-INVITE [0]
    And its emergency-ind is false [1]
    And it has no originated-by [3b]

  Scenario: Each cancellation names the user whom it is about, or nobody
    Given alice is in a call with fire-1
    And the participating function sends a re-INVITE in the dialog with:
      | mcvideo-calling-user-id | bob       |
      | emergency-ind           | true      |
      | alert-ind               | true      |
      | Resource-Priority       | emergency |
    And the participating function receives 200
    And the participating function sends a re-INVITE in the dialog with:
      | mcvideo-calling-user-id | carol     |
      | emergency-ind           | true      |
      | alert-ind               | true      |
      | Resource-Priority       | emergency |
    And the participating function receives 200
    When alice asks to cancel the emergency on fire-1 and bob's alert
    Then the participating function receives a re-INVITE [0]
    And its originated-by is bob [3b]
    When the participating function answers 200
    And the participating function sends a re-INVITE in the dialog with:
      | mcvideo-calling-user-id | dave      |
      | emergency-ind           | true      |
      | alert-ind               | true      |
      | Resource-Priority       | emergency |
    And the participating function receives 200
    And alice asks to cancel the emergency on fire-1 and dave's alert
    Then the participating function receives a re-INVITE [0]
    And it has:
      | emergency-ind | false | [1]  |
      | alert-ind     | false | [3a] |
      | originated-by | dave  | [3b] |
    When the participating function answers 200
    And the participating function sends a re-INVITE in the dialog with:
      | mcvideo-calling-user-id | bob       |
      | emergency-ind           | true      |
      | alert-ind               | true      |
      | Resource-Priority       | emergency |
    And the participating function receives 200
    And alice asks to cancel the emergency on fire-1
    Then the participating function receives a re-INVITE [0]
    And it has no originated-by [3b]
