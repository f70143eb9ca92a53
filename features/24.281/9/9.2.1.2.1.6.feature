@24.281/9.2.1.2.1.6 @client
Feature: The client receives a re-INVITE in a prearranged call

  Scenario: Another user's emergency replaces the user's imminent peril
    Given alice is in a call with fire-2, as imminent peril
    When the participating function sends a re-INVITE in the dialog with:
      | emergency-ind           | true      |
      | alert-ind               | false     |
      | Resource-Priority       | emergency |
      | imminentperil-ind       | false     |
      | mcvideo-calling-user-id | bob       |
    Then the participating function receives 2xx or 4xx or 6xx [final]
    And the participating function receives 200 [answer]
    And the rest applies only if it came
    And the rest applies only if it is a 2xx
    And alice's states for fire-2 are:
      | MVEG  | in-progress       | [emergency]       |
      | MVIG  | no-imminent-peril | [emergency-peril] |
      | MVIGC | capable           | [emergency-peril] |

  Scenario: Another user cancels the user's emergency
    Given alice is in a call with fire-2, as an emergency
    When the participating function sends a re-INVITE in the dialog with:
      | emergency-ind           | false  |
      | Resource-Priority       | normal |
      | mcvideo-calling-user-id | bob    |
    Then the participating function receives 2xx or 4xx or 6xx [final]
    And the participating function receives 200 [answer]
    And the rest applies only if it came
    And the rest applies only if it is a 2xx
    And alice's states for fire-2 are:
      | MVEG  | no-emergency | [cancelled] |
      | MVEGC | capable      | [cancelled] |

  Scenario: Imminent peril begins, and ends with both indicators false
    Given alice is in a call with fire-2
    When the participating function sends a re-INVITE in the dialog with:
      | imminentperil-ind       | true           |
      | Resource-Priority       | imminent peril |
      | mcvideo-calling-user-id | bob            |
    Then the participating function receives 2xx or 4xx or 6xx [final]
    And the participating function receives 200 [answer]
    And the rest applies only if it came
    And the rest applies only if it is a 2xx
    And alice's MVIG for fire-2 is in-progress [peril]
    When the participating function sends a re-INVITE in the dialog with:
      | emergency-ind           | false  |
      | Resource-Priority       | normal |
      | imminentperil-ind       | false  |
      | mcvideo-calling-user-id | bob    |
    Then the participating function receives 2xx or 4xx or 6xx [final]
    And the participating function receives 200 [answer]
    And the rest applies only if it came
    And the rest applies only if it is a 2xx
    And alice's MVIG for fire-2 is no-imminent-peril [peril-cancelled]
    And alice's client shows "imminent peril cancelled" [23.281/7.1.2.5.2.3/6]
