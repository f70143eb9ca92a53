@24.281/8.2.2.2.7 @participating
Feature: The participating function learns from the group's owner how an affiliation stands

  Background:
    Given the controlling function accepts every request
    And dave sends a SUBSCRIBE for the client's affiliations
    And dave receives a NOTIFY

  Scenario: The function subscribes, and the owner ends one of two affiliations
    When dave sends a PUBLISH that affiliates to fire-1 and fire-2
    Then the controlling function receives a SUBSCRIBE [subscribe]
    And the rest applies only if it came
    And its mcvideo-request-uri is fire-1 or fire-2 [parties]
    And its mcvideo-calling-user-id is dave [parties]
    And it meets clause 8.2.2.2.7
    And the rest applies only if its Expires is not 0
    When the controlling function confirms dave's affiliation to fire-1
    Then the controlling function receives 2xx or 4xx or 6xx [answered]
    And the controlling function receives 2xx [notify]
    When the controlling function confirms dave's affiliation to fire-2
    Then dave's latest NOTIFY has fire-1 and fire-2 affiliated [confirmed]
    When the controlling function withdraws dave's affiliation to fire-1
    Then dave's latest NOTIFY has dropped fire-1 [withdrawn]
    And dave's latest NOTIFY has fire-2 affiliated [confirmed]
