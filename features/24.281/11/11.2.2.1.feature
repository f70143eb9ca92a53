@24.281/11.2.2.1 @participating
Feature: The participating function passes on a client's alert

  Scenario: An alert and a cancellation are passed on, each under its true sender
    When alice sends an emergency alert to fire-2 with:
      | location/Report/CurrentLocation/CurrentCoordinate/latitude/threebytes | 1234567 |
    Then the controlling function receives a MESSAGE [send]
    And it meets clause 11.2.2.1
    When the controlling function answers 200
    Then alice receives 2xx [on-2xx]
    When bob sends an alert cancellation to fire-2 with:
      | mcvideo-calling-user-id | carol |
      | emergency-ind           | false |
      | originated-by           | alice |
    Then the controlling function receives a MESSAGE [send]
    And its mcvideo-calling-user-id is bob [caller]
    And it meets clause 11.2.2.1
    When the controlling function answers 202
    Then bob receives 2xx [on-2xx]
    And bob receives 200 [on-2xx-status]

  Scenario: An unknown user raises no alert by naming a known one
    When zoe sends an emergency alert to fire-1 with:
      | mcvideo-calling-user-id | alice |
    Then zoe receives 4xx or 6xx [unknown]
    And no MESSAGE is sent [unknown]

  Scenario: An alert affiliates its sender only if it is accepted
    Given dave sends a SUBSCRIBE for the client's affiliations
    And dave receives a NOTIFY
    When dave sends an emergency alert to fire-1
    Then the controlling function receives a MESSAGE [send]
    When the controlling function answers 403 with warning 120 with:
      | alert-ind | false |
    Then dave receives 4xx or 6xx [on-failure]
    And dave receives 403 with warning 120 [on-failure-content]
    And its alert-ind is false [on-failure-content]
    And dave's latest NOTIFY has dropped fire-1 [undo]
    When dave sends an emergency alert to fire-2
    Then the controlling function receives a MESSAGE [send]
    When the controlling function answers 200
    Then dave's latest NOTIFY has fire-2 affiliated [affiliate]
    And dave's latest NOTIFY has at most 1 groups [undo]
