@24.281/12.2.2.2 @client @needs-video-pull
Feature: The client's video is pulled

  Scenario: The user accepts a pull
    When the participating function sends a video pull to bob with:
      | mcvideo-calling-user-id | alice  |
      | Answer-Mode             | Manual |
    And bob answers if the client waits for that
    Then the participating function receives 2xx or 4xx or 6xx [final]
    And the participating function receives 200 [answered]
    And the rest applies only if it came
    And the rest applies only if it is a 2xx
    And its SDP answers the offer [RFC3264/6/answer]
