@24.281/18.3.3.2 @client @needs-location-request
Feature: The client asks for the location of other users

  Background:
    Given everyone accepts every request

  Scenario: Two users are located
    When wendy asks for the location of bob and carol
    Then the participating function receives a location request [message]
    And it meets clause 18.3.3.2
    And its resource list is bob, carol [targets]
