@24.281/9.2.1.3.1.3 @participating
Feature: The participating function passes on its user's re-INVITE in a prearranged call

  Scenario: A called member upgrades the call in another's name
    Given the controlling function sends a group call to bob and fire-2 with:
      | mcvideo-calling-user-id | alice |
    And bob answers 200
    And the controlling function receives 200
    And bob receives an ACK
    When bob sends a re-INVITE in the dialog with:
      | emergency-ind           | true      |
      | alert-ind               | false     |
      | Resource-Priority       | emergency |
      | mcvideo-calling-user-id | alice     |
    Then the controlling function receives a re-INVITE
    And it has:
      | mcvideo-calling-user-id | bob       | [caller]      |
      | Resource-Priority       | emergency | [priority]    |
      | emergency-ind           | true      | [6.3.2.1.7/2] |
    When the controlling function answers 200 with warning 149
    Then bob receives 200 [answer]
    And its Warning is 149 [warnings]

  Scenario: An upgrade is refused, first here and then by the controlling function
    Given alice is in a call with fire-2
    When alice sends a re-INVITE in the dialog with:
      | emergency-ind     | true      |
      | alert-ind         | false     |
      | Resource-Priority | emergency |
      | SDP/video         | X-UNKNOWN |
    Then alice receives 488 [media]
    And the rest applies only if it came
    And the rest applies only if it is a 4xx
    And no re-INVITE is sent [media]
    When alice sends a re-INVITE in the dialog with:
      | emergency-ind     | true      |
      | alert-ind         | false     |
      | Resource-Priority | emergency |
    Then the controlling function receives a re-INVITE [onward]
    When the controlling function answers 403 with:
      | emergency-ind | false |
      | alert-ind     | false |
      | Warning       | 100   |
    Then alice receives 4xx or 6xx [failure]
    And it has:
      | emergency-ind | false | [failure-info] |
      | alert-ind     | false | [failure-info] |
      | Warning       | 100   | [warnings]     |
