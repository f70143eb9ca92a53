@24.281/8.2.2.2.4 @participating
Feature: The participating function tells a client of its affiliations

  @server
  Scenario: Each subscriber hears of its own groups, and of no other user's change
    Given everyone accepts every request
    When alice sends a SUBSCRIBE for the client's affiliations
    Then alice receives 2xx [accept]
    And it meets clause 8.2.2.2.4
    And alice receives a NOTIFY [notify]
    And its Event is presence [notify]
    And alice's latest NOTIFY has fire-1 and fire-2 and quiet affiliated [state]
    When erin sends a SUBSCRIBE for the client's affiliations
    Then erin receives a NOTIFY [notify]
    When dave sends a PUBLISH that affiliates to fire-1
    Then erin's latest NOTIFY has dropped fire-1 [state]
    And alice's latest NOTIFY has fire-1 and fire-2 and quiet affiliated [state]

  @server
  Scenario: A subscription that is fetched once or withdrawn hears no more
    Given everyone accepts every request
    When dave sends a SUBSCRIBE for the client's affiliations with:
      | Expires | 0 |
    Then dave receives 2xx [accept]
    And dave receives a NOTIFY whose Subscription-State is terminated [end]
    When dave sends a SUBSCRIBE for the client's affiliations
    Then dave receives a NOTIFY [notify]
    When dave sends a SUBSCRIBE in the dialog with:
      | Expires | 0 |
    Then dave receives a NOTIFY whose Subscription-State is terminated [end]
    When dave sends a PUBLISH that affiliates to fire-1
    Then dave receives no NOTIFY [end]

  @server
  Scenario: A user without the right cannot watch another
    When frank sends a SUBSCRIBE for the client's affiliations with:
      | mcvideo-request-uri     | alice  |
      | mcvideo-calling-user-id | alice  |
      | filter                  | absent |
    Then frank receives 4xx or 6xx [other-user]
    And frank receives 403 [other-user-status]
    And frank receives no NOTIFY [other-user]

  @server @needs-remote-affiliation
  Scenario: An authorised user watches another
    When hugo sends a SUBSCRIBE for the client's affiliations with:
      | mcvideo-request-uri | gwen   |
      | filter              | absent |
    Then hugo receives 200 [for-another]
    And hugo receives a NOTIFY [for-another]
    And its PIDF/@entity is gwen [for-another]
