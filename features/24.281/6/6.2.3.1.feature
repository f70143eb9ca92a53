@24.281/6.2.3.1 @client
Feature: The client accepts a call

  Scenario Outline: The 200 to a <kind>
    When the participating function sends a <kind> to <whom> with:
      | mcvideo-calling-user-id | alice |
      | Answer-Mode             | Auto  |
    And bob answers if the client waits for that
    Then the participating function receives 200
    And it meets clause 6.2.3.1

    Examples:
      | kind         | whom           |
      | private call | bob            |
      | group call   | bob and fire-2 |

  Scenario: The network has chosen to refresh the session itself
    When the participating function sends a private call to bob with:
      | mcvideo-calling-user-id   | alice |
      | Answer-Mode               | Auto  |
      | Session-Expires;refresher | uac   |
    And bob answers if the client waits for that
    Then the participating function receives 200
    And any Session-Expires;refresher that it has is uac [refresher-kept]
