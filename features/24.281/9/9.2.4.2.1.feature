@24.281/9.2.4.2.1 @client @needs-group-selection
Feature: The client asks to change another user's selected group

  Scenario Outline: <who> is refused
    When <user> asks to change carol's selected group to fire-2
    Then <user>'s client tells of a refusal [1a]
    And no MESSAGE is sent [1b]

    Examples:
      | who                                | user  |
      | A user with no list                | bob   |
      | A user whose list lacks the target | alice |

  Scenario: A group kept for preconfigured use cannot be selected
    When alice asks to change bob's selected group to preconfigured
    Then alice's client tells of a refusal [1A-a]
    And no MESSAGE is sent [1A-b]

  Scenario: The request names the user and the group
    When alice asks to change bob's selected group to fire-2
    Then the participating function receives a MESSAGE [4]
    And it prefers the MCVideo service [2a]
    And it insists on the MCVideo ICSI [2b]
    And it has:
      | P-Preferred-Identity | alice                          | [2c]    |
      | mcvideo-request-uri  | fire-2                         | [2d-i]  |
      | request-type         | group-selection-change-request | [2d-ii] |
      | resource list        | bob                            | [2e]    |
      | Request-URI          | the participating function     | [3]     |
    And it meets clause 9.2.4.2.1

  Scenario Outline: The request is refused with <status>
    When alice asks to change bob's selected group to fire-2
    And the participating function answers <status>
    Then alice's client tells of a refusal [on-failure]

    Examples:
      | status |
      | 403    |
      | 480    |
      | 500    |
      | 603    |

  Scenario Outline: The target reports "<outcome>"
    Given alice asks to change bob's selected group to fire-2
    And the participating function answers 200
    When the participating function sends a group change response to alice and fire-2 with:
      | mcvideo-calling-user-id       | bob       |
      | selected-group-change-outcome | <outcome> |
    Then alice's client shows "<shown>" [on-response.2]
    And alice's client does not show "<opposite>" [on-response.1]

    Examples:
      | outcome | shown   | opposite |
      | success | success | failure  |
      | fail    | failure | success  |

  Scenario: Each request is checked by itself, and names its own user and group
    Given alice asks to change bob's selected group to fire-2
    And the participating function answers 403
    When alice asks to change dave's selected group to fire-1
    Then the participating function receives a MESSAGE [4]
    And it has:
      | mcvideo-request-uri | fire-1                         | [2d-i]  |
      | request-type        | group-selection-change-request | [2d-ii] |
      | resource list       | dave                           | [2e]    |
    When the participating function answers 200
    And alice asks to change carol's selected group to fire-1
    Then no MESSAGE is sent [1b]
    When alice asks to change dave's selected group to preconfigured
    Then no MESSAGE is sent [1A-b]

  Scenario: Two targets report different outcomes, the later one first
    Given alice asks to change bob's selected group to fire-2
    And the participating function answers 200
    And alice asks to change dave's selected group to fire-1
    And the participating function answers 200
    When the participating function sends a group change response to alice and fire-1 with:
      | mcvideo-calling-user-id       | dave    |
      | selected-group-change-outcome | success |
    Then alice's client shows "success" [on-response.2]
    When the participating function sends a group change response to alice and fire-2 with:
      | mcvideo-calling-user-id       | bob  |
      | selected-group-change-outcome | fail |
    Then alice's client shows "failure" [on-response.2]
    And alice's client does not show "success" [on-response.1]
