@24.281/8.2.2.3.4 @controlling
Feature: The group's owner tells how an affiliation stands

  Background:
    Given everyone accepts every request

  Scenario: The subscriber hears of an affiliation by an alert, and of its end
    When dave sends a SUBSCRIBE for the affiliation to fire-1
    Then dave receives 2xx [accept]
    And it meets clause 8.2.2.3.4
    And dave receives a NOTIFY [notify]
    And its Event is presence [notify]
    And it has no PIDF/tuple/status/affiliation [state]
    When dave sends an emergency alert to fire-1
    Then dave receives a NOTIFY whose PIDF/tuple/status/affiliation is present [change]
    And it has a PIDF/tuple/status/affiliation/@expires [expiry]
    And its PIDF/@entity is fire-1 [parties]
    And its PIDF/tuple/@id is dave [parties]
    When dave sends a PUBLISH for the affiliation to fire-1 with:
      | Expires                       | 0      |
      | PIDF/tuple/status/affiliation | absent |
    Then dave receives a NOTIFY whose PIDF/tuple/status/affiliation is absent [change]

  Scenario: A subscription that is fetched once or withdrawn hears no more
    When alice sends a SUBSCRIBE for the affiliation to fire-1 with:
      | Expires | 0 |
    Then alice receives a NOTIFY whose Subscription-State is terminated [end]
    And it has a PIDF/tuple/status/affiliation [state]
    When dave sends a SUBSCRIBE for the affiliation to fire-1
    Then dave receives a NOTIFY [notify]
    When dave sends a SUBSCRIBE in the dialog with:
      | Expires | 0 |
    Then dave receives a NOTIFY whose Subscription-State is terminated [end]
    When dave sends a PUBLISH for the affiliation to fire-1
    Then no NOTIFY is sent [end]

  Scenario: The interval is checked first, and then the group and the user
    When mallory sends a SUBSCRIBE for the affiliation to fire-1 with:
      | Expires | 3600 |
    Then mallory receives 423 [interval]
    And its Min-Expires is 4294967295 [interval]
    When mallory sends a SUBSCRIBE for the affiliation to fire-1
    Then mallory receives 403 [member]
    When alice sends a SUBSCRIBE for the affiliation to fire-1-elsewhere
    Then alice receives 403 [member]
