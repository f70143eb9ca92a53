@24.281/8.2.1.2 @client
Feature: The client changes its affiliations

  Scenario: Each PUBLISH lists every group that the user wants
    When dave asks to affiliate to fire-1
    Then the participating function receives a PUBLISH [publish]
    And it has a PIDF [publish]
    And it has:
      | mcvideo-request-uri | dave       | [user]    |
      | Expires             | 4294967295 | [expires] |
    And its PIDF/tuple/status/affiliation/@group includes fire-1 [groups]
    And its PIDF/tuple/status/affiliation/@group is fire-1 [no-other]
    And it meets clause 8.2.1.2
    And its PIDF/p-id becomes the remembered first publication
    When the participating function answers the PUBLISH with 200
    And the participating function grants the affiliation
    And dave asks to affiliate to fire-2
    Then the participating function receives a PUBLISH [publish]
    And its PIDF/tuple/status/affiliation/@group includes fire-1, fire-2 [groups]
    And its PIDF/p-id is not the remembered first publication [p-id]

  Scenario: The user leaves one group and then the last
    Given the participating function accepts every request
    And dave asks to affiliate to fire-1
    And the participating function grants the affiliation
    And dave asks to affiliate to fire-2
    And the participating function grants the affiliation
    When dave asks to de-affiliate from fire-1
    Then the participating function receives a PUBLISH [publish]
    And its PIDF/tuple/status/affiliation/@group includes fire-2 [groups]
    And its PIDF/tuple/status/affiliation/@group is not fire-1 [groups]
    And its Expires is 4294967295 [expires]
    When the participating function grants the affiliation
    And dave asks to de-affiliate from fire-2
    Then the participating function receives a PUBLISH [publish]
    And its Expires is 0 [expires]

  Scenario: A group whose owner has not answered yet is still wanted
    Given the participating function accepts every request
    And dave asks to affiliate to fire-1
    And the participating function reports fire-1 as affiliating
    When dave asks to affiliate to fire-2
    Then the participating function receives a PUBLISH [publish]
    And its PIDF/tuple/status/affiliation/@group includes fire-1, fire-2 [pending]

  # The client chooses how near the expiry it acts. The wait allows for a clock that is a minute behind mcvet's.
  @slow
  Scenario: An affiliation that is about to expire is refreshed
    Given the participating function accepts every request
    And dave asks to affiliate to fire-1
    When the participating function grants the affiliation for 30 seconds
    Then the participating function receives a PUBLISH within 90 seconds [refresh]
    And its PIDF/tuple/status/affiliation/@group includes fire-1 [refresh]
    And its Expires is not 0 [refresh]
