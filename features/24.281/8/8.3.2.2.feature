@24.281/8.3.2.2
Feature: The filters of a subscription to affiliations
  The procedures that send these filters are in clause 8.2, which mcvet does not cover. A client need not send one. If
  a participating function sends none, the scenario is inconclusive.

  @client @needs-group-selection
  Scenario: A client asks for its own tuple
    Given dave's client has to subscribe to its affiliations anew
    When the participating function sends a group change request to dave and fire-1 with:
      | mcvideo-calling-user-id | alice |
      | affiliation-required    | true  |
    Then the client subscribes to its affiliations
    And the rest applies only if it has a filter
    And its filter picks the client of dave [client.7B]
    And it meets clause 8.3.2.2

  @participating
  Scenario: A participating function asks for one user's tuple
    Given the controlling function accepts every request
    And dave sends a PUBLISH that ends every affiliation
    And dave receives 2xx
    When dave sends a PUBLISH that affiliates to fire-1
    Then the controlling function receives a SUBSCRIBE
    And it has a filter
    And its filter picks the user dave [user.7B]
    And it meets clause 8.3.2.2
    When dave sends a PUBLISH that ends every affiliation
    Then dave receives 2xx

  @participating
  Scenario: A participating function asks for a group's dynamic data on a client's behalf
    When alice sends a SUBSCRIBE for the dynamic data of fire-1
    Then the controlling function receives a SUBSCRIBE
    And it has a filter
    And it has:
      | filter/filter              | present | [dynamic.5] |
      | filter/filter/what         | present | [dynamic.6] |
      | filter/filter/what/include | present | [dynamic.7] |
    And it meets clause 8.3.2.2
