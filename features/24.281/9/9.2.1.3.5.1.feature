@24.281/9.2.1.3.5.1 @participating
Feature: The participating function takes its user back into a prearranged call

  Scenario: The user has left two calls, and rejoins the earlier
    Given alice is in a call with fire-2
    And its Contact becomes the remembered session
    And alice is in a call with regroup
    And alice sends a BYE in the first call
    And alice receives 200 in the first call
    And alice sends a BYE in the second call
    And alice receives 200 in the second call
    When alice sends a group call to fire-2 with:
      | Request-URI | the remembered session |
    Then the controlling function receives an INVITE [onward]
    And the rest applies only if it came
    And it rejoins the first call [session]
    And it has:
      | mcvideo-request-uri     | fire-2 | [names] |
      | mcvideo-calling-user-id | alice  | [names] |
    When the controlling function answers 200
    Then alice receives 200 [answer]

  Scenario: A user who was called rejoins
    Given the controlling function sends a group call to bob and fire-2 with:
      | mcvideo-calling-user-id | alice |
    And bob receives an INVITE
    And its Contact becomes the remembered session
    And bob answers 200
    And the controlling function receives 200
    And bob receives an ACK
    And bob sends a BYE in the dialog
    And bob receives 200
    When bob sends a group call to fire-2 with:
      | Request-URI | the remembered session |
    Then the controlling function receives an INVITE [onward]
    And the rest applies only if it came
    And it rejoins the first call [session]
    And its mcvideo-calling-user-id is bob [names]
