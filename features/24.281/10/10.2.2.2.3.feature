@24.281/10.2.2.2.3 @client
Feature: The client receives a re-INVITE in a private call

  Scenario: The caller raises the call to an emergency, and cancels that
    Given the participating function sends a private call to bob with:
      | mcvideo-calling-user-id | alice  |
      | Answer-Mode             | Manual |
    And bob answers if the client waits for that
    And the participating function receives 200
    When the participating function sends a re-INVITE in the dialog with:
      | mcvideo-calling-user-id | alice     |
      | mcvideo-request-uri     | bob       |
      | emergency-ind           | true      |
      | alert-ind               | false     |
      | Resource-Priority       | emergency |
    Then the participating function receives 2xx or 4xx or 6xx [final]
    And the participating function receives 200 [answered]
    And bob's MVEPP for alice is in-progress [upgrade]
    And bob's client shows "emergency" [upgrade-shown]
    When the participating function sends a re-INVITE in the dialog with:
      | mcvideo-calling-user-id | alice  |
      | mcvideo-request-uri     | bob    |
      | emergency-ind           | false  |
      | Resource-Priority       | normal |
    Then the participating function receives 2xx or 4xx or 6xx [final]
    And the participating function receives 200 [answered]
    And bob's MVEPP for alice is no-emergency [cancel]
    And bob's client shows "emergency cancelled" [cancel-shown]

  Scenario: The other user cancels the emergency that this user began
    Given alice is in a call with bob, as an emergency
    When the participating function sends a re-INVITE in the dialog with:
      | mcvideo-calling-user-id | bob    |
      | mcvideo-request-uri     | alice  |
      | emergency-ind           | false  |
      | Resource-Priority       | normal |
    Then the participating function receives 2xx or 4xx or 6xx [final]
    And the participating function receives 200 [answered]
    And alice's MVEPP for bob is no-emergency [cancel]
    And alice's MVEPC for bob is capable [cancel-call]
