@24.281/13.2.2.4 @client @needs-video-push
Feature: The client pushes a video to the server

  Scenario: A video is pushed
    When alice asks to push a video to the server
    Then the participating function receives an INVITE [procedure]
    And it meets clause 10.2.2.2.1 [procedure]
    And it has:
      | session-type             | one-to-server video push | [1] |
      | resource list/list/entry | absent                   | [2] |
    And it commences automatically [3]
    When the participating function answers 200
    Then alice's client shows "call established" [procedure]

  Scenario: The server says where the video is stored
    Given alice asks to push a video to the server
    And the participating function answers 200
    When the participating function sends an INFO in the dialog with:
      | video-push-url | "https://video.example.org/2.mp4" |
    Then the participating function receives 200 or 469 [on-info-answered]
    And the participating function receives 200 [on-info-response]
    And alice's push URL is "https://video.example.org/2.mp4" [on-info]

  Scenario: A push keeps nothing of an earlier call, or of a push that was refused
    Given alice is in a call with bob, with manual commencement
    And every call ends
    When alice asks to push a video to the server
    Then the participating function receives an INVITE [procedure]
    And it has no resource list/list/entry [2]
    And it commences automatically [3]
    When the participating function answers 500
    Then alice's client does not show "call established" [procedure]
    When alice asks to push a video to the server
    Then the participating function receives an INVITE [procedure]
    And its session-type is one-to-server video push [1]
    And it commences automatically [3]

  Scenario: A second push has its own URL, which an INFO without one leaves alone
    Given alice asks to push a video to the server
    And the participating function answers 200
    And the participating function sends an INFO in the dialog with:
      | video-push-url | "https://video.example.org/3.mp4" |
    And every call ends
    And alice asks to push a video to the server
    And the participating function answers 200
    When the participating function sends an INFO in the dialog with:
      | video-push-url | "https://video.example.org/4.mp4" |
    Then the participating function receives 200 [on-info-response]
    And alice's push URL is "https://video.example.org/4.mp4" [on-info]
    When the participating function sends an INFO in the dialog with:
      | emergency-ind | false |
    Then alice's push URL is "https://video.example.org/4.mp4" [on-info]
