@24.281/11.2.3.2 @controlling
Feature: The controlling function cancels an emergency alert

  @server
  Scenario: A cancellation reaches the members of its own group, and its sender gets a receipt
    Given everyone accepts every request
    And dave sends an emergency alert to fire-1
    And dave receives 200
    And alice sends an emergency alert to fire-2
    And alice receives 200
    When bob sends an alert cancellation to fire-2 with:
      | originated-by | alice |
    Then bob receives 200 [accept]
    And every affiliated member of fire-2 but bob receives a MESSAGE [2c]
    And it has:
      | alert-ind                | false  | [2c]       |
      | mcvideo-calling-group-id | fire-2 | [2c-group] |
      | mcvideo-calling-user-id  | bob    | [2c-user]  |
      | originated-by            | alice  | [2c-whose] |
    And dave receives no MESSAGE [2c]
    And bob receives a MESSAGE whose alert-ind-rcvd is true [receipt]
    And its alert-ind is false [receipt]
    And its mcvideo-client-id is bob's client ID [receipt-client]

  Scenario: The cancellation comes from another client, and no member answers
    Given everyone accepts every request
    And alice sends an emergency alert to fire-1
    And alice receives 200
    And everyone stops accepting requests
    When alice sends an alert cancellation to fire-1 with:
      | mcvideo-client-id | "urn:uuid:5f0c2b1e-7a43-4d86-9c15-3e8b6d2a4f70" |
    Then alice receives 200 [at-once]
    And alice receives a MESSAGE whose alert-ind-rcvd is true [receipt]
    And its mcvideo-client-id is copied [receipt-client]

  @server
  Scenario: A user without the right cannot cancel even their own alert
    Given everyone accepts every request
    And grace sends an emergency alert to fire-1
    And grace receives 200
    When grace sends an alert cancellation to fire-1
    Then grace receives 4xx or 6xx [1a]
    And grace receives 403 [1a-status]
    And its alert-ind is true [1a-status]
    And no MESSAGE says that alert-ind is false [1a]

  Rule: While the group is in an emergency

    Background:
      Given everyone accepts every request
      And alice is in a call with fire-2, as an emergency, with an alert

    @server
    Scenario: The emergency outlasts the alert
      When bob sends an alert cancellation to fire-2 with:
        | originated-by | alice |
      Then bob receives 200 [accept]
      And no request says that emergency-ind is false [2-emergency]

    Scenario: Each user cancels only what their rights allow
      When frank sends an alert cancellation to fire-2 with:
        | emergency-ind | false |
        | originated-by | alice |
      Then frank receives 403 [1a-status]
      And its alert-ind is true [1a-status]
      And its emergency-ind is true [1a-emergency]
      And no request says that emergency-ind is false [2-emergency]
      When grace sends an alert cancellation to fire-2 with:
        | emergency-ind | false |
        | originated-by | alice |
      Then no request says that alert-ind is false [1a]

    Scenario: The right to cancel an alert is no right to end the emergency
      When heidi sends an alert cancellation to fire-2 with:
        | emergency-ind | false |
        | originated-by | alice |
      Then no request says that emergency-ind is false [2-emergency]

    Scenario: A user with both rights ends both
      Given carol sends a BYE in the dialog
      And carol receives 200
      When alice sends an alert cancellation to fire-2 with:
        | emergency-ind | false |
      Then alice receives 200 [accept]
      And bob receives a re-INVITE [with-emergency]
      And its emergency-ind is false [with-emergency]
      And carol receives a MESSAGE whose emergency-ind is false [with-emergency]
      And its alert-ind is false [with-emergency]
