@24.281/12.2.3.1 @participating @needs-video-pull
Feature: The participating function passes on a one-to-one video pull

  Scenario: From the caller to the controlling function
    When alice sends a video pull to bob
    Then the controlling function receives an INVITE [1]
    And it has:
      | Request-URI             | the controlling function | [1] |
      | session-type            | one-to-one video pull    | [1] |
      | resource list           | bob                      | [1] |
      | mcvideo-calling-user-id | alice                    | [1] |
    When the controlling function answers 200
    Then alice receives 200 [on-200]

  Scenario: From the controlling function to the other user
    When the controlling function sends a video pull to bob with:
      | mcvideo-calling-user-id | alice |
    Then bob receives an INVITE [2]
    And it has:
      | session-type            | one-to-one video pull | [2] |
      | mcvideo-calling-user-id | alice                 | [2] |
    When bob answers 200
    Then the controlling function receives 200 [on-200]

  @participating @server
  Scenario: A pull needs the right to make a private call
    When erin sends a video pull to bob
    Then erin receives 4xx or 6xx [caller]
    And no INVITE is sent [caller]
    And erin receives 403 with warning 107 [caller-warning]

  Scenario: A pull needs the other user's right to take a private call
    When the controlling function sends a video pull to ulla with:
      | mcvideo-calling-user-id | alice |
    Then the controlling function receives 4xx or 6xx [called]
    And no INVITE is sent [called]
    And the controlling function receives 403 with warning 127 [called-warning]
