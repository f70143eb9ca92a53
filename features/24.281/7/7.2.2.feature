@24.281/7.2.2 @client
Feature: The client asks for service authorisation by a PUBLISH

  Scenario: The token goes with the settings
    Given alice asks to log off
    When alice asks to log on with the token in the settings
    Then the client publishes its settings within 10 seconds [token]
    And it has a mcvideo-access-token [token]
    And it meets clause 7.2.2
    And it meets clause 7.2.1A
