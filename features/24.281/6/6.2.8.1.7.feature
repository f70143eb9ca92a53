@24.281/6.2.8.1.7 @client
Feature: Who may cancel a group's emergency

  Scenario: The profile allows it
    Given grace is in a call with fire-1, as an emergency
    When grace asks to cancel the emergency on fire-1
    Then the participating function receives a re-INVITE [1]
    And its emergency-ind is false [1]

  Scenario: The profile denies it
    Given heidi is in a call with fire-1, as an emergency
    When heidi asks to cancel the emergency on fire-1
    Then no request says that emergency-ind is false [2]
    When heidi next calls fire-1
    Then it is at emergency priority [2]

  Scenario Outline: The profile of <user> allows it, among other rights
    Given <user> is in a call with fire-3
    And the participating function sends a re-INVITE in the dialog with:
      | mcvideo-calling-user-id | leo       |
      | emergency-ind           | true      |
      | alert-ind               | false     |
      | Resource-Priority       | emergency |
    And the participating function receives 200
    When <user> asks to cancel the emergency on fire-3
    Then the participating function receives a re-INVITE [1]
    And its emergency-ind is false [1]

    Examples:
      | user |
      | kim  |
      | nina |

  Scenario: The right is absent from the profile
    Given leo is in a call with fire-3, as an emergency
    When leo asks to cancel the emergency on fire-3
    Then no request says that emergency-ind is false [2]
