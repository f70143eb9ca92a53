@24.281/11.2.1 @client
Feature: The client raises, cancels and receives emergency alerts

  Rule: Raising an alert (11.2.1.1)

    Scenario: The alert is sent and accepted
      When alice asks to alert fire-2
      Then the participating function receives a MESSAGE
      And its mcvideo-request-uri is fire-2 [group]
      And its alert-ind is true [indicator]
      And its mcvideo-client-id is alice's client ID [client-id]
      And it meets clause 11.2.1
      And alice's MVEA is confirm-pending [sent]
      And alice's MVES is set [sent]
      When the participating function answers 200
      Then alice's MVEA is initiated [accepted]

    Scenario: A refused alert leaves the user in the emergency state, and can be raised again
      When alice asks to alert fire-1
      And the participating function answers 403 with:
        | alert-ind | false |
      Then alice's MVEA is no-alert [refused]
      And alice's MVES is set [refused]
      When alice asks to alert fire-2
      Then the participating function receives a MESSAGE
      And its mcvideo-request-uri is fire-2 [group]

    Scenario: A group kept for preconfigured use is not alerted
      When alice asks to alert preconfigured
      Then no MESSAGE is sent [preconfigured]
      And alice's client tells of a refusal [preconfigured-shown]

  Rule: With an alert of the user's own (11.2.1.2, 11.2.1.3)

    Background:
      Given alice asks to alert fire-1
      And the participating function answers 200
      And the participating function sends a plain MESSAGE to alice and fire-1 with:
        | alert-ind         | true              |
        | mcvideo-client-id | alice's client ID |
        | alert-ind-rcvd    | true              |

    Scenario: The receipt ends the alert
      Then the participating function receives 2xx [receive.200]
      When alice asks to cancel alice's alert on fire-1
      Then the participating function receives a MESSAGE
      And it has:
        | mcvideo-request-uri | fire-1          | [group]        |
        | alert-ind           | false           | [indicator]    |
        | originated-by       | absent or alice | [cancel.whose] |
      And it does not have emergency-ind false [cancel.alone]
      And it meets clause 11.2.1
      And alice's MVEA is cancel-pending [cancel.sent]
      When the participating function answers 200
      And the participating function sends a plain MESSAGE to alice and fire-1 with:
        | alert-ind         | false             |
        | mcvideo-client-id | alice's client ID |
        | alert-ind-rcvd    | true              |
      Then the participating function receives 2xx [receive.200]
      And alice's MVEA is no-alert [cancel.receipt]
      And alice's MVES is clear [cancel.receipt]

    Scenario: The receipt says that the alert stands, and another client's does not count
      When alice asks to cancel alice's alert on fire-1
      And the participating function answers 200
      And the participating function sends a plain MESSAGE to alice and fire-1 with:
        | alert-ind         | false           |
        | mcvideo-client-id | bob's client ID |
        | alert-ind-rcvd    | true            |
      And the participating function sends a plain MESSAGE to alice and fire-1 with:
        | alert-ind         | true              |
        | mcvideo-client-id | alice's client ID |
        | alert-ind-rcvd    | true              |
      And the participating function receives 200
      Then alice's MVEA is initiated [cancel.stands]

    Scenario: The cancellation is refused, with a body and without
      When alice asks to cancel alice's alert on fire-1
      And the participating function answers 403 with:
        | alert-ind | true |
      Then alice's MVEA is initiated [cancel.refused]
      When alice asks to cancel alice's alert on fire-1
      And the participating function answers 480
      Then alice's MVEA is initiated [cancel.refused]

    Scenario: Cancelling another user's alert leaves the user's own
      Given the participating function sends an emergency alert to alice and fire-1 with:
        | mcvideo-calling-user-id | bob |
      When alice asks to cancel bob's alert on fire-1
      Then the participating function receives a MESSAGE
      And its originated-by is bob [cancel.whose]
      And its alert-ind is false [indicator]
      When the participating function answers 200
      And the participating function sends a plain MESSAGE to alice and fire-1 with:
        | alert-ind         | false             |
        | mcvideo-client-id | alice's client ID |
        | alert-ind-rcvd    | true              |
      And the participating function receives 200
      Then alice's MVEA is initiated [cancel.unchanged]
      And alice's MVES is set [cancel.unchanged]

    Scenario: Only a cancellation that names the user ends the user's alert
      When the participating function sends an alert cancellation to alice and fire-1 with:
        | mcvideo-calling-user-id | bob |
      And the participating function sends an alert cancellation to alice and fire-1 with:
        | mcvideo-calling-user-id | bob             |
        | originated-by           | alice-elsewhere |
      And the participating function receives 200
      Then alice's MVEA is initiated [receive.own]
      When the participating function sends an alert cancellation to alice and fire-1 with:
        | mcvideo-calling-user-id | bob   |
        | originated-by           | alice |
      And the participating function receives 200
      Then alice's MVEA is no-alert [receive.own]

  Rule: Receiving (11.2.1.3)

    Scenario: An alert and its cancellation are shown, and say nothing of the group's emergency
      When the participating function sends an emergency alert to bob and fire-1 with:
        | mcvideo-calling-user-id | alice                |
        | mc-org                  | alice's organisation |
      Then the participating function receives 2xx [receive.200]
      And bob's client shows "alert" [receive.alert]
      And bob's MVEG for fire-1 is no-emergency [receive.absent]
      When the participating function sends a plain MESSAGE to bob and fire-1 with:
        | mcvideo-calling-user-id | alice |
        | emergency-ind           | true  |
      Then the participating function receives 2xx [receive.200]
      And bob's MVEG for fire-1 is in-progress [receive.emergency]
      And bob's MVEG for fire-2 is no-emergency [receive.emergency]
      When the participating function sends an alert cancellation to bob and fire-1 with:
        | mcvideo-calling-user-id | alice |
      Then the participating function receives 2xx [receive.200]
      And bob's client shows "alert cancelled" [receive.cancelled]
      And bob's MVEG for fire-1 is in-progress [receive.absent]
      When the participating function sends a plain MESSAGE to bob and fire-1 with:
        | mcvideo-calling-user-id | alice |
        | emergency-ind           | false |
      Then the participating function receives 2xx [receive.200]
      And bob's MVEG for fire-1 is no-emergency [receive.emergency]
