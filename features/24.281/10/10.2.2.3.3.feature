@24.281/10.2.2.3.3 @participating
Feature: The participating function brings a re-INVITE to the other user of a private call

  Background:
    Given the controlling function sends a private call to bob with:
      | mcvideo-calling-user-id | alice |
    And bob answers 200
    And the controlling function receives 200

  Scenario: The call becomes an emergency, and an ordinary call again
    When the controlling function sends a re-INVITE in the dialog with:
      | mcvideo-request-uri     | bob       |
      | mcvideo-calling-user-id | alice     |
      | emergency-ind           | true      |
      | alert-ind               | false     |
      | Resource-Priority       | emergency |
    Then bob receives a re-INVITE [sent]
    And it has:
      | emergency-ind           | true      | [content]  |
      | mcvideo-calling-user-id | alice     | [content]  |
      | Resource-Priority       | emergency | [priority] |
      | alert-ind               | false     | [alert]    |
      | Answer-Mode             | absent    | [mode]     |
    When bob answers 200
    Then the controlling function receives 200 [on-200]
    When the controlling function sends a re-INVITE in the dialog with:
      | mcvideo-request-uri     | bob    |
      | mcvideo-calling-user-id | alice  |
      | emergency-ind           | false  |
      | Resource-Priority       | normal |
    Then bob receives a re-INVITE [sent]
    And it has:
      | emergency-ind     | false  | [content]  |
      | Resource-Priority | normal | [priority] |
    When bob answers 200
    Then the controlling function receives 200 [on-200]

  Scenario: A 200 that crosses the CANCEL of a re-INVITE is acknowledged
    When the controlling function sends a re-INVITE in the dialog with:
      | mcvideo-request-uri     | bob       |
      | mcvideo-calling-user-id | alice     |
      | emergency-ind           | true      |
      | alert-ind               | false     |
      | Resource-Priority       | emergency |
    Then bob receives a re-INVITE [sent]
    Given a CANCEL will come too late for bob
    # A CANCEL may not go before the 100, which is due within 200 ms.
    And 1 seconds pass
    When the controlling function cancels the re-INVITE
    And 1 seconds pass
    And bob answers 200
    Then bob receives an ACK [RFC3261/13/ack]
