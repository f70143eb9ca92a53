@24.281/6.2.8.1.10 @client
Feature: Who may cancel a group's imminent peril

  Scenario: The profile allows it
    Given grace is in a call with fire-1, as imminent peril
    When grace asks to cancel the imminent peril on fire-1
    Then the participating function receives a re-INVITE [1]
    And its imminentperil-ind is false [1]

  Scenario: The profile denies it
    Given heidi is in a call with fire-1, as imminent peril
    When heidi asks to cancel the imminent peril on fire-1
    Then no request says that imminentperil-ind is false [2]
    When heidi next calls fire-1
    Then it is at imminent peril priority [2]

  Scenario Outline: The profile of <user> allows it, among other rights
    Given <user> is in a call with fire-3
    And the participating function sends a re-INVITE in the dialog with:
      | mcvideo-calling-user-id | nina           |
      | imminentperil-ind       | true           |
      | Resource-Priority       | imminent peril |
    And the participating function receives 200
    When <user> asks to cancel the imminent peril on fire-3
    Then the participating function receives a re-INVITE [1]
    And its imminentperil-ind is false [1]

    Examples:
      | user |
      | kim  |
      | leo  |

  Scenario: The right is absent from the profile
    Given nina is in a call with fire-3, as imminent peril
    When nina asks to cancel the imminent peril on fire-3
    Then no request says that imminentperil-ind is false [2]
