@24.281/6.2.2 @client
Feature: The client's SDP answer in a group call

  Scenario: The answer to an invitation
    When the participating function sends a group call to bob and fire-2 with:
      | mcvideo-calling-user-id | alice |
      | Answer-Mode             | Auto  |
    And bob answers if the client waits for that
    Then the participating function receives 200
    And it has:
      | SDP/video               | present | [video]    |
      | SDP/audio               | present | [audio]    |
      | SDP/application         | present | [control]  |
      | SDP/mc_implicit_request | absent  | [implicit] |
