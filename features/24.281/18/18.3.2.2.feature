@24.281/18.3.2.2 @client @needs-location-request
Feature: The client configures other users' location reports

  Background:
    Given everyone accepts every request

  Scenario: Two users are to report every five minutes
    When xena asks bob and carol to report every 300 seconds
    Then the participating function receives a location configuration [message]
    And it meets clause 18.3.2.2
    And it has:
      | resource list                                            | bob, carol | [targets] |
      | location/Configuration/TriggeringCriteria/PeriodicReport | 300        | [content] |
