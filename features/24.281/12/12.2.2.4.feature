@24.281/12.2.2.4 @client @needs-video-pull
Feature: The client pulls a video from the server

  Scenario: A stored video is pulled
    When alice asks to pull the video "https://video.example.org/1.mp4"
    Then the participating function receives an INVITE [procedure]
    And it meets clause 10.2.2.2.1 [procedure]
    And it has:
      | session-type             | one-from-server video pull        | [1] |
      | video-pull-url           | "https://video.example.org/1.mp4" | [2] |
      | resource list/list/entry | absent                            | [3] |
    And it commences automatically [4]
    When the participating function answers 200
    Then alice's client shows "call established" [procedure]

  Scenario: A pull keeps nothing of an earlier call, or of a pull that was refused
    Given alice is in a call with bob, with manual commencement
    And every call ends
    When alice asks to pull the video "https://video.example.org/1.mp4"
    Then the participating function receives an INVITE [procedure]
    And it has no resource list/list/entry [3]
    And it commences automatically [4]
    When the participating function answers 404
    Then alice's client does not show "call established" [procedure]
    When alice asks to pull the video "https://video.example.org/2.mp4?from=10&to=20"
    Then the participating function receives an INVITE [procedure]
    And it has:
      | session-type   | one-from-server video pull                      | [1] |
      | video-pull-url | "https://video.example.org/2.mp4?from=10&to=20" | [2] |
    And it commences automatically [4]
