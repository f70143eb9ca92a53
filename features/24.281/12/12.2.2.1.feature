@24.281/12.2.2.1 @client @needs-video-pull
Feature: The client pulls video from another user

  Scenario: A pull follows a private call with another user
    Given alice is in a call with carol
    And every call ends
    When alice asks to pull video from bob
    Then the participating function receives an INVITE [sent]
    And it has:
      | session-type  | one-to-one video pull | [type]   |
      | resource list | bob                   | [called] |
    And it meets clause 10.2.2.2.1
    When the participating function answers 200
    And alice asks to hang up
    Then the participating function receives a BYE [release]
