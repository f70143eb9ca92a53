@24.281/8.2.1.3 @client
Feature: The client learns how its affiliations stand

  Scenario: The client subscribes, and takes a NOTIFY
    Given dave's client has to subscribe to its affiliations anew
    When dave asks to affiliate to fire-1
    Then the client subscribes to its affiliations [subscribe]
    And the rest applies only if it came
    And its mcvideo-request-uri is dave [user]
    And it meets clause 8.2.1.3
    And the rest applies only if its Expires is not 0
    When the participating function receives a PUBLISH
    And the participating function answers the PUBLISH with 200
    And the participating function grants the affiliation
    Then the participating function receives 2xx or 4xx or 6xx [answered]
    And the participating function receives 2xx [notify]

  Scenario: An affiliation that stays pending and is then refused is no success
    Given the participating function accepts every request
    And dave asks to affiliate to fire-1
    When the participating function reports fire-1 as affiliating
    Then dave's client does not show "success" [pending]
    When the participating function denies the affiliation to fire-1
    Then dave's client does not show "success" [refused]
