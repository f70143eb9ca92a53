@24.281/11.2.2.3 @participating
Feature: The participating function passes a receipt to the sender of an alert

  Scenario: A receipt reaches a known user, and no other
    When the controlling function sends a plain MESSAGE to alice and fire-1 with:
      | alert-ind         | false             |
      | mcvideo-client-id | alice's client ID |
      | alert-ind-rcvd    | true              |
      | Reject-Contact    | *;+g.3gpp.smsip   |
    Then alice receives a MESSAGE [send]
    And its Request-URI is alice [send]
    And its alert-ind is false [meaning]
    And it meets clause 11.2.2.3
    When alice answers 200
    Then the controlling function receives 2xx [answer]
    When the controlling function sends a plain MESSAGE to zoe and fire-1 with:
      | alert-ind         | true            |
      | mcvideo-client-id | zoe's client ID |
      | alert-ind-rcvd    | true            |
    Then the controlling function receives 404 [unknown]
