@24.281/22.2.2.2.2 @client @needs-adhoc-call @needs-pre-established-session
Feature: The client is invited to an ad hoc group call over a pre-established session

  Scenario: A re-INVITE offers the call
    Given alice has a pre-established session
    When the participating function sends a re-INVITE in the dialog with:
      | Answer-Mode              | Auto     |
      | session-type             | adhoc    |
      | mcvideo-request-uri      | alice    |
      | mcvideo-calling-user-id  | bob      |
      | mcvideo-calling-group-id | incident |
    And alice answers if the client waits for that
    Then the participating function receives 200 [invitation]
    And it offers both MCVideo feature tags [response]
    And its SDP answers the offer [response-sdp]
