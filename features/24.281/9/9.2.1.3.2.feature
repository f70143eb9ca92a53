@24.281/9.2.1.3.2 @participating
Feature: The participating function brings a prearranged call to its user

  Scenario: Two members are invited, and one declines
    When the controlling function sends a group call to bob and fire-2 with:
      | emergency-ind           | true      |
      | alert-ind               | true      |
      | location                | present   |
      | Resource-Priority       | emergency |
      | mcvideo-calling-user-id | alice     |
    Then bob receives an INVITE [onward]
    And it has:
      | emergency-ind     | true      | [indicators] |
      | alert-ind         | true      | [indicators] |
      | SDP               | copied    | [offer]      |
      | Resource-Priority | emergency | [priority]   |
    And it meets clause 9.2.1.3.2
    When the controlling function sends a group call to carol and fire-2 with:
      | emergency-ind           | true      |
      | alert-ind               | true      |
      | location                | present   |
      | Resource-Priority       | emergency |
      | mcvideo-calling-user-id | alice     |
    Then carol receives an INVITE [onward]
    When bob answers 480 with warning 110
    Then the controlling function receives 4xx or 6xx in the first call [failure]
    When carol answers 200
    Then the controlling function receives 200 in the second call [answer]

  @needs-broadcast-call
  Scenario: A broadcast
    When the controlling function sends a group call to bob and fire-2 with:
      | mcvideo-calling-user-id | alice |
      | broadcast-ind           | true  |
    Then bob receives an INVITE [onward]
    And its broadcast-ind is true [indicators]

  Scenario: The user is a namesake in another domain
    When the controlling function sends a group call to bob and fire-2 with:
      | mcvideo-calling-user-id | alice         |
      | mcvideo-request-uri     | bob-elsewhere |
    Then the controlling function receives 404 or 480 [unknown]
    And no INVITE is sent [unknown]

  Scenario: The call does not come from a focus
    When the controlling function sends a group call to bob and fire-2 with:
      | mcvideo-calling-user-id | alice  |
      | Contact;isfocus         | absent |
    Then the controlling function receives 403 with warning 104 [no-focus]
    And no INVITE is sent [no-focus]

  Scenario: The user's client has given no answer mode, which is checked after isfocus
    When the controlling function sends a group call to yann and fire-2 with:
      | mcvideo-calling-user-id | alice  |
      | Contact;isfocus         | absent |
    Then the controlling function receives 403 with warning 104 [no-focus]
    When the controlling function sends a group call to yann and fire-2 with:
      | mcvideo-calling-user-id | alice |
    Then the controlling function receives 480 with warning 146 [settings]
    And no INVITE is sent [settings]
