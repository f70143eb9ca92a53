@24.281/8.2.2.2.6 @participating
Feature: The participating function passes an affiliation to the group's owner

  Background:
    Given dave sends a SUBSCRIBE for the client's affiliations
    And dave receives a NOTIFY

  Scenario: Each group has its own PUBLISH, when it is joined and when it is left
    When dave sends a PUBLISH that affiliates to fire-1 and fire-2
    Then the controlling function receives a PUBLISH whose PIDF/@entity is fire-2 [publish]
    And it has:
      | mcvideo-request-uri     | fire-2     | [parties] |
      | mcvideo-calling-user-id | dave       | [parties] |
      | Expires                 | 4294967295 | [expires] |
    And it meets clause 8.2.2.2.6
    And the controlling function receives a PUBLISH whose PIDF/@entity is fire-1 [publish]
    And its Expires is 4294967295 [expires]
    When the controlling function confirms dave's affiliation to fire-1
    And the controlling function confirms dave's affiliation to fire-2
    And dave sends a PUBLISH that affiliates to fire-1
    Then the controlling function receives a PUBLISH whose Expires is 0 [leave]
    And its mcvideo-request-uri is fire-2 [parties]

  Scenario: One owner's refusal costs the user that group alone
    When dave sends a PUBLISH that affiliates to fire-1 and fire-2
    Then dave's latest NOTIFY does not have fire-1 affiliated [refused]
    And the controlling function receives a PUBLISH whose PIDF/@entity is fire-1 [publish]
    When the controlling function answers 403
    Then dave's latest NOTIFY has dropped fire-1 [dropped]
    When the controlling function confirms dave's affiliation to fire-2
    Then dave's latest NOTIFY has fire-2 affiliated [8.2.2.2.7/confirmed]
    And dave's latest NOTIFY does not have fire-1 affiliated [refused]
