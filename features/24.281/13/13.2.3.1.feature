@24.281/13.2.3.1 @participating @needs-video-push
Feature: The participating function passes on a one-to-one video push

  Scenario: From the caller to the controlling function
    When alice sends a video push to bob
    Then the controlling function receives an INVITE [1]
    And it has:
      | Request-URI             | the controlling function | [1] |
      | session-type            | one-to-one video push    | [1] |
      | resource list           | bob                      | [1] |
      | mcvideo-calling-user-id | alice                    | [1] |
    When the controlling function answers 200
    Then alice receives 200 [on-200]

  Scenario: From the controlling function to the other user
    When the controlling function sends a video push to bob with:
      | mcvideo-calling-user-id | alice |
    Then bob receives an INVITE [2]
    And it has:
      | session-type            | one-to-one video push | [2] |
      | mcvideo-calling-user-id | alice                 | [2] |
    When bob answers 200
    Then the controlling function receives 200 [on-200]
