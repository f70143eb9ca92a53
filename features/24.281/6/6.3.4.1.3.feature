@24.281/6.3.4.1.3 @non-controlling @needs-regroup
Feature: The non-controlling function reports who is transmitting

  Background:
    Given everyone accepts every request
    And bob is in a call with partner, asking to transmit

  Scenario: A running call is brought into a temporary group's call
    When the controlling function sends a group call to partner and regroup with:
      | mcvideo-calling-user-id | alice                               |
      | Recv-Info               | g.3gpp.mcvideo-transmission-request |
    And the controlling function receives 200
    Then the controlling function receives an INFO [trigger]
    And it has:
      | Info-Package             | g.3gpp.mcvideo-transmission-request | [1] |
      | mcvideo-request-uri      | regroup                             | [2] |
      | mcvideo-calling-group-id | partner                             | [2] |
      | transmission request     | present                             | [3] |
    And it names nobody but bob as transmitting [3c]
    And it meets clause 6.3.4.1.3

  Scenario: The report is about the running call, not an earlier one
    Given every call ends
    And carol is in a call with partner, asking to transmit
    When the controlling function sends a group call to partner and regroup with:
      | mcvideo-calling-user-id | alice                               |
      | Recv-Info               | g.3gpp.mcvideo-transmission-request |
    And the controlling function receives 200
    Then the controlling function receives an INFO [trigger]
    And it names nobody but carol as transmitting [3c]

  Scenario: The controlling function did not ask for the package
    When the controlling function sends a group call to partner and regroup with:
      | mcvideo-calling-user-id | alice  |
      | Recv-Info               | absent |
    And the controlling function receives 200
    Then the controlling function receives no INFO [package]
