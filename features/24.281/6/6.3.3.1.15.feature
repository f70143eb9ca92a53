@24.281/6.3.3.1.15 @controlling @server @slow
Feature: A group's emergency reaches its time limit
  The service configuration gives an emergency 300 seconds.

  Background:
    Given everyone accepts every request
    And uma is in a call with squad, as an emergency

  Scenario: The emergency ends, and the call does not
    Given zara sends a BYE in the dialog
    And zara receives 200
    When 280 seconds pass
    Then no request says that emergency-ind is false [not-before]
    When 20 seconds pass
    Then every affiliated member of squad but zara receives a re-INVITE [participants]
    And the rest applies only if it came
    And its emergency-ind is false [participants]
    And its Resource-Priority is normal [priority]
    And zara receives a MESSAGE [outside]
    And its emergency-ind is false [outside]
    And no BYE is sent [call]

  Scenario: A later emergency has its own time
    Given 100 seconds pass
    And uma sends a re-INVITE in the dialog with:
      | emergency-ind     | false  |
      | Resource-Priority | normal |
    And uma receives 200
    And every affiliated member of squad but uma receives a re-INVITE
    And vic sends a re-INVITE in the dialog with:
      | emergency-ind     | true      |
      | alert-ind         | false     |
      | Resource-Priority | emergency |
    And vic receives 200
    When 220 seconds pass
    Then no request says that emergency-ind is false [stopped]
