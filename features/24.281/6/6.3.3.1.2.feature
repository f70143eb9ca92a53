@24.281/6.3.3.1.2 @controlling
Feature: The headers of the controlling function's INVITE

  Scenario: An invitation to a prearranged call
    When alice sends a group call to fire-2
    Then every affiliated member of fire-2 but alice receives an INVITE
    And it meets clause 6.3.3.1.2

  Scenario: An invitation to an emergency call on a chat group
    When alice sends a group call to fire-1 with:
      | emergency-ind     | true      |
      | alert-ind         | false     |
      | Resource-Priority | emergency |
    Then every affiliated member of fire-1 but alice receives an INVITE
    And it meets clause 6.3.3.1.2
