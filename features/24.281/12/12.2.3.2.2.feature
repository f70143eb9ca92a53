@24.281/12.2.3.2.2 @controlling @server @needs-video-pull
Feature: The controlling function takes a one-to-one video pull

  Scenario: The other user is invited, answers and ends the pull
    When alice sends a video pull to bob with:
      | mcvideo-called-party-id | bob |
    Then bob receives an INVITE [invited]
    And it has:
      | session-type            | one-to-one video pull | [invited] |
      | mcvideo-calling-user-id | alice                 | [invited] |
      | SDP                     | copied                | [invited] |
    When bob answers 200
    Then alice receives 200 [on-200]
    When bob sends a BYE in the dialog
    Then alice receives a BYE [6/release]

  Scenario Outline: The <side> is not authorised
    When <caller> sends a video pull to <called> with:
      | mcvideo-called-party-id | <called> |
    Then <caller> receives 403 [<step>]
    And the rest applies only if it came
    And it has a Warning [warning]
    And no INVITE is sent [<step>]

    Examples:
      | side       | caller | called | step   |
      | caller     | judy   | bob    | caller |
      | other user | alice  | vera   | called |
