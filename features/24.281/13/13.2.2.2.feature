@24.281/13.2.2.2 @client @needs-video-push
Feature: Video is pushed to the client

  Scenario: The user is told of a push, and accepts it
    When the participating function sends a video push to bob with:
      | mcvideo-calling-user-id | alice  |
      | Answer-Mode             | Manual |
    Then bob's client shows "incoming push" [shown]
    When bob answers if the client waits for that
    Then the participating function receives 2xx or 4xx or 6xx [final]
    And the participating function receives 200 [answered]
    And the rest applies only if it came
    And the rest applies only if it is a 2xx
    And its SDP answers the offer [RFC3264/6/answer]
    When every call ends
    And the participating function sends a private call to bob with:
      | mcvideo-calling-user-id | alice |
      | Answer-Mode             | Auto  |
    Then bob's client does not show "incoming push" [shown]
