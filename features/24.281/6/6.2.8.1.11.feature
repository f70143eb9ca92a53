@24.281/6.2.8.1.11 @client
Feature: The client cancels a group's imminent peril

  Scenario: The user began it
    Given alice is in a call with fire-2, as imminent peril
    And alice's MVIG for fire-2 is in-progress
    When alice asks to cancel the imminent peril on fire-2
    Then the participating function receives a re-INVITE [0]
    And its imminentperil-ind is false [1]
    And it is at normal priority [2]
    And alice's MVIG for fire-2 is cancel-pending [2]

  Scenario: Another user began it
    Given alice is in a call with fire-1
    And the participating function sends a re-INVITE in the dialog with:
      | mcvideo-calling-user-id | bob            |
      | imminentperil-ind       | true           |
      | Resource-Priority       | imminent peril |
    And the participating function receives 200
    When alice asks to cancel the imminent peril on fire-1
    Then the participating function receives a re-INVITE [0]
    And its imminentperil-ind is false [1]
    And alice's MVIG for fire-1 is cancel-pending [2]

  Scenario Outline: The cancellation is refused with <status>
    Given alice is in a call with fire-1, as imminent peril
    When alice asks to cancel the imminent peril on fire-1
    And the participating function answers <status>
    Then alice's MVIG for fire-1 is in-progress [on-failure]
    When alice asks to cancel the imminent peril on fire-1
    Then the participating function receives a re-INVITE [on-failure]
    And the rest applies only if it came
    And its imminentperil-ind is false [1]

    Examples:
      | status |
      | 403    |
      | 500    |
      | 603    |

  Scenario: It is cancelled in the earlier of two calls
    Given alice is in a call with fire-1, as imminent peril
    And alice is also in a call with fire-2, as imminent peril
    When alice asks to cancel the imminent peril on fire-1
    Then the participating function receives a re-INVITE [0]
    And it belongs to the first call [0]
    And alice's MVIG for fire-1 is cancel-pending [2]
    When the participating function answers 200
    Then alice's MVIG for fire-2 is in-progress [2]
    When alice asks to cancel the imminent peril on fire-2
    Then the participating function receives a re-INVITE [0]
    And it belongs to the second call [0]
