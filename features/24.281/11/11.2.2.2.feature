@24.281/11.2.2.2 @participating
Feature: The participating function passes an alert to a member

  Scenario: An alert reaches one member, and a cancellation another
    When the controlling function sends an emergency alert to bob and fire-2 with:
      | mcvideo-calling-user-id | alice           |
      | mc-org                  | "Coast Guard"   |
      | Reject-Contact          | *;+g.3gpp.smsip |
    Then bob receives a MESSAGE [send]
    And it has:
      | Request-URI         | bob    | [send]     |
      | alert-ind           | true   | [meaning]  |
      | mcvideo-request-uri | bob    | [info]     |
      | location            | copied | [location] |
    And it meets clause 11.2.2.2
    And no other MESSAGE is sent [send]
    When bob answers 200
    Then the controlling function receives 2xx [answer]
    When the controlling function sends an alert cancellation to carol and fire-1 with:
      | mcvideo-calling-user-id | bob   |
      | emergency-ind           | false |
      | originated-by           | alice |
    Then carol receives a MESSAGE [send]
    And its alert-ind is false [meaning]
    And it meets clause 11.2.2.2
    And no other MESSAGE is sent [send]

  Scenario: An alert for a user with no binding goes nowhere
    When the controlling function sends an emergency alert to zoe and fire-1 with:
      | mcvideo-calling-user-id | alice |
    Then the controlling function receives 404 [unknown]
    When the controlling function sends an emergency alert to bob-elsewhere and fire-1 with:
      | mcvideo-calling-user-id | alice |
    Then bob receives no MESSAGE [send]
