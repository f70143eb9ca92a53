@24.281/9.2.1.3.6 @participating
Feature: The participating function passes a re-INVITE of a prearranged call to its user

  Scenario: Another user's emergency begins, and ends
    Given alice is in a call with fire-2
    When the controlling function sends a re-INVITE in the dialog with:
      | emergency-ind           | true      |
      | alert-ind               | true      |
      | location                | present   |
      | Resource-Priority       | emergency |
      | mcvideo-request-uri     | alice     |
      | mcvideo-calling-user-id | bob       |
    Then alice receives a re-INVITE [onward]
    And it has:
      | emergency-ind           | true      | [indicators] |
      | alert-ind               | true      | [indicators] |
      | mcvideo-calling-user-id | bob       | [indicators] |
      | location                | copied    | [location]   |
      | Resource-Priority       | emergency | [priority]   |
    When alice answers 200
    Then the controlling function receives 200 [answer]
    When the controlling function sends a re-INVITE in the dialog with:
      | emergency-ind           | false  |
      | Resource-Priority       | normal |
      | imminentperil-ind       | false  |
      | mcvideo-request-uri     | alice  |
      | mcvideo-calling-user-id | carol  |
    Then alice receives a re-INVITE [onward]
    And it has:
      | emergency-ind           | false  | [indicators] |
      | imminentperil-ind       | false  | [indicators] |
      | mcvideo-calling-user-id | carol  | [indicators] |
      | Resource-Priority       | normal | [priority]   |
