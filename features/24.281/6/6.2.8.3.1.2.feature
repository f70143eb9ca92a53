@24.281/6.2.8.3.1.2 @client
Feature: Who may cancel an emergency private call

  Scenario: The profile allows it
    Given grace is in a call with bob, as an emergency
    When grace asks to cancel the emergency with bob
    Then the participating function receives a re-INVITE [allowed]
    And its emergency-ind is false [allowed]

  Scenario: The profile denies it
    Given heidi is in a call with bob, as an emergency
    When heidi asks to cancel the emergency with bob
    Then no request says that emergency-ind is false [otherwise]
    And the participating function receives no re-INVITE [otherwise]
    And heidi's MVEPP for bob is in-progress [4.6.2/states.5-state]

  Scenario: The profile allows it, but no emergency private call of the user's own
    Given leo is in a call with bob
    And the participating function sends a re-INVITE in the dialog with:
      | mcvideo-calling-user-id | bob       |
      | emergency-ind           | true      |
      | alert-ind               | false     |
      | Resource-Priority       | emergency |
    And the participating function receives 200
    When leo asks to cancel the emergency with bob
    Then the participating function receives a re-INVITE [allowed]
    And its emergency-ind is false [allowed]

  Scenario: The right is absent from the profile
    Given kim is in a call with bob, as an emergency
    When kim asks to cancel the emergency with bob
    Then no request says that emergency-ind is false [otherwise]
