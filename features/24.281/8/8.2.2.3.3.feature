@24.281/8.2.2.3.3 @controlling
Feature: The group's owner takes a change of affiliation

  Background:
    Given everyone accepts every request

  Scenario: A member joins one group and leaves it
    When dave sends a PUBLISH for the affiliation to fire-2
    Then dave receives 200 [accept]
    And it meets clause 8.2.2.3.3
    When alice sends an emergency alert to fire-2
    Then dave receives a MESSAGE [join]
    When alice sends an emergency alert to fire-1
    Then dave receives no MESSAGE [join]
    When dave sends a PUBLISH for the affiliation to fire-2 with:
      | Expires                       | 0      |
      | PIDF/tuple/status/affiliation | absent |
    Then dave receives 200 [accept]
    When bob sends an emergency alert to fire-2
    Then carol receives a MESSAGE [join]
    And dave receives no MESSAGE [leave]

  Scenario: Each PUBLISH replaces the user's clients
    Given dave sends a SUBSCRIBE for the affiliation to fire-1
    And dave receives 200
    When dave sends a PUBLISH for the affiliation to fire-1
    Then dave receives a NOTIFY whose PIDF/p-id is copied [p-id]
    And its PIDF/tuple/status/affiliation/@client is dave's client ID [clients]
    When dave sends a PUBLISH for the affiliation to fire-1 with:
      | PIDF/tuple/status/affiliation/@client | "urn:uuid:5f0c2b1e-7a43-4d86-9c15-3e8b6d2a4f70" |
    Then dave receives a NOTIFY whose PIDF/p-id is copied [p-id]
    And its PIDF/tuple/status/affiliation/@client is "urn:uuid:5f0c2b1e-7a43-4d86-9c15-3e8b6d2a4f70" [clients]

  Scenario: The interval is checked first
    When dave sends a PUBLISH for the affiliation to fire-1 with:
      | Expires | absent |
    Then dave receives 423 [interval]
    And its Min-Expires is 4294967295 [interval]
    When mallory sends a PUBLISH for the affiliation to fire-1 with:
      | Expires | 4294967294 |
    Then mallory receives 423 [interval]

  Scenario: Only a member of a known group is affiliated
    When mallory sends a PUBLISH for the affiliation to fire-1
    Then mallory receives 4xx or 6xx [member]
    And mallory receives 403 [member-status]
    When dave sends a PUBLISH for the affiliation to fire-1-elsewhere
    Then dave receives 4xx or 6xx [member]
    And dave receives 403 [member-status]
    When alice sends an emergency alert to fire-1
    Then mallory receives no MESSAGE [member]
    And dave receives no MESSAGE [member]

  Scenario: A document about another group or another user changes nothing
    When dave sends a PUBLISH for the affiliation to fire-1 with:
      | PIDF/@entity | fire-2 |
    Then dave receives 200 [entity]
    When dave sends a PUBLISH for the affiliation to fire-1 with:
      | PIDF/tuple/@id | mallory |
    Then dave receives 200 [entity]
    When alice sends an emergency alert to fire-1
    Then dave receives no MESSAGE [entity]
    And mallory receives no MESSAGE [member]
