@24.281/9.2.1.4.1.1 @controlling
Feature: The controlling function invites a member

  Background:
    Given everyone accepts every request

  @controlling @server @needs-broadcast-call
  Scenario: A broadcast is marked as one, and the next call is not
    When alice sends a group call to fire-2 with:
      | broadcast-ind | true |
    Then every affiliated member of fire-2 but alice receives an INVITE
    And it has:
      | broadcast-ind | true        | [broadcast]    |
      | session-type  | prearranged | [session-type] |
    And alice receives 200 [9.2.1.4.2/answer]
    When every call ends
    And alice sends a group call to fire-2
    Then every affiliated member of fire-2 but alice receives an INVITE
    And it does not set broadcast-ind [broadcast]

  Scenario: An emergency call with an alert
    When alice sends a group call to fire-2 with:
      | emergency-ind     | true      |
      | alert-ind         | true      |
      | location          | present   |
      | Resource-Priority | emergency |
    Then every affiliated member of fire-2 but alice receives an INVITE
    And it has:
      | session-type  | prearranged | [session-type] |
      | SDP           | copied      | [offer]        |
      | emergency-ind | true        | [emergency]    |
      | alert-ind     | true        | [alert]        |
      | location      | copied      | [location]     |

  Scenario: An emergency call with an alert that the caller may not raise
    When frank sends a group call to fire-2 with:
      | emergency-ind     | true      |
      | alert-ind         | true      |
      | location          | present   |
      | Resource-Priority | emergency |
    Then every affiliated member of fire-2 but frank receives an INVITE
    And its emergency-ind is true [emergency]
    And it does not set alert-ind [alert]

  Scenario: An imminent peril call
    When alice sends a group call to fire-2 with:
      | imminentperil-ind | true           |
      | Resource-Priority | imminent peril |
    Then every affiliated member of fire-2 but alice receives an INVITE
    And its imminentperil-ind is true [peril]
    And it does not set emergency-ind [peril]
