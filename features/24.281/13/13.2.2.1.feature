@24.281/13.2.2.1 @client @needs-video-push
Feature: The client pushes video to another user

  Scenario: A push follows a private call with another user
    Given alice is in a call with carol
    And every call ends
    When alice asks to push video to bob
    Then the participating function receives an INVITE [sent]
    And it has:
      | session-type  | one-to-one video push | [type]   |
      | resource list | bob                   | [called] |
    And it meets clause 10.2.2.2.1
    When the participating function answers 200
    And alice asks to hang up
    Then the participating function receives a BYE [release]
