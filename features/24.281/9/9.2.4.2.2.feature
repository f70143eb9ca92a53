@24.281/9.2.4.2.2 @client @needs-group-selection
Feature: The client changes its selected group on request

  Background:
    Given the participating function accepts every request

  Scenario: The user is affiliated already
    When the participating function sends a group change request to alice and fire-2 with:
      | mcvideo-calling-user-id | bob |
    Then the participating function receives a MESSAGE [6]
    And it prefers the MCVideo service [3a]
    And it insists on the MCVideo ICSI [3b]
    And it has:
      | P-Preferred-Identity          | alice                           | [3c]             |
      | resource list                 | bob                             | [3d]             |
      | mcvideo-request-uri           | fire-2                          | [3e-i]           |
      | response-type                 | group-selection-change-response | [3e-ii-A]        |
      | selected-group-change-outcome | success                         | [3e-ii, 3e-ii-B] |
      | Request-URI                   | the participating function      | [5]              |
    And alice's selected group is fire-2 [2a]
    And alice's client shows "success" [4]

  Scenario: The response is true when the user does not belong to the group
    When the participating function sends a group change request to mallory and fire-2 with:
      | mcvideo-calling-user-id | alice |
    Then the participating function receives a MESSAGE [6]
    And it says truly whether mallory has selected fire-2 [2b, 3e-ii-C-II]

  Scenario: A second request comes from another user, for another group
    Given the participating function sends a group change request to alice and fire-2 with:
      | mcvideo-calling-user-id | bob |
    And the participating function receives a MESSAGE
    When the participating function sends a group change request to alice and fire-1 with:
      | mcvideo-calling-user-id | carol |
    Then the participating function receives a MESSAGE [6]
    And it has:
      | resource list                 | carol   | [3d]      |
      | mcvideo-request-uri           | fire-1  | [3e-i]    |
      | selected-group-change-outcome | success | [3e-ii-B] |
    And alice's selected group is fire-1 [2a]

  Rule: The client has subscribed to its affiliations before

    Background:
      When dave asks to affiliate to fire-1
      Then the client has subscribed to its affiliations
      When the participating function grants the affiliation

    Scenario: The subscription that the client has brings the outcome
      When the participating function sends a group change request to dave and fire-2 with:
        | mcvideo-calling-user-id | alice |
        | affiliation-required    | true  |
      Then the participating function receives a PUBLISH [1a]
      When the participating function grants the affiliation
      Then the participating function receives a MESSAGE [1c, 6]
      And its selected-group-change-outcome is success [3e-ii-B]

    Scenario: A client whose subscription has ended subscribes again
      When the participating function ends the subscription to the affiliations
      And the participating function sends a group change request to dave and fire-2 with:
        | mcvideo-calling-user-id | alice |
        | affiliation-required    | true  |
      Then the participating function receives a PUBLISH [1a]
      And the client has subscribed to its affiliations [1b]

  Rule: The user has to affiliate first

    Background:
      Given dave's selected group has been noted
      When the participating function sends a group change request to dave and fire-2 with:
        | mcvideo-calling-user-id | alice |
        | affiliation-required    | true  |
      Then the participating function receives a PUBLISH [1a]
      And the client has subscribed to its affiliations [1b]

    Scenario: The affiliation succeeds
      Then it has:
        | Event                                | presence                   | [1a-form]    |
        | PIDF/tuple/status/affiliation/@group | including fire-2           | [1a]         |
        | PIDF/p-id                            | present                    | [1c]         |
        | Request-URI                          | the participating function | [1a-parties] |
        | mcvideo-request-uri                  | dave                       | [1a-parties] |
        | PIDF/tuple/@id                       | dave's client ID           | [1a-form]    |
        | Expires                              | 4294967295                 | [1a-form]    |
      And it prefers the MCVideo service [1a-form]
      And no MESSAGE is sent [1c]
      When the participating function reports an earlier state without fire-2
      Then no MESSAGE is sent [1c]
      When the participating function grants the affiliation
      Then the participating function receives a MESSAGE [1c, 6]
      And it has:
        | resource list                 | alice   | [3d]      |
        | mcvideo-request-uri           | fire-2  | [3e-i]    |
        | selected-group-change-outcome | success | [3e-ii-B] |
      And dave's selected group is fire-2 [2a]

    Scenario: The affiliation fails
      When the participating function denies the affiliation to fire-2
      Then the participating function receives a MESSAGE [6]
      And its selected-group-change-outcome is fail [3e-ii-C-I]
      And dave's selected group has not changed [2a]
      And dave's client shows "failure" [4]

    Scenario: The affiliation fails, and succeeds for a second request
      Given the participating function denies the affiliation to fire-2
      And the participating function receives a MESSAGE
      When the participating function sends a group change request to dave and fire-2 with:
        | mcvideo-calling-user-id | bob  |
        | affiliation-required    | true |
      Then the participating function receives a PUBLISH [1a]
      And no MESSAGE is sent [1c]
      When the participating function grants the affiliation
      Then the participating function receives a MESSAGE [1c, 6]
      And it has:
        | resource list                 | bob     | [3d]      |
        | selected-group-change-outcome | success | [3e-ii-B] |
      And dave's selected group is fire-2 [2a]
