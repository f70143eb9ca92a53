@24.281/6.3.5.2 @controlling @server
Feature: The controlling function checks a call against the group document

  Background:
    Given everyone accepts every request

  # A combined server may fail to find a controlling function for such a group.
  @controlling
  Scenario Outline: A namesake of <group> in another domain has no document
    When alice sends a group call to <group> with:
      | mcvideo-request-uri | <group>-elsewhere |
    Then alice receives 404 with warning 113 [unknown]
    And no INVITE is sent [unknown]

    Examples:
      | group  |
      | fire-1 |
      | fire-2 |

  Scenario: A disabled group takes no call, and says so before anything else
    When uma sends a group call to retired
    Then uma receives 403 with warning 115 [disabled]
    And no INVITE is sent [disabled]
    When mallory sends a group call to retired
    Then mallory receives 403 with warning 115 [disabled]
    When vic sends a group call to retired with:
      | session-type | chat |
    Then vic receives 403 with warning 115 [disabled]

  Scenario Outline: A user from outside <group> can neither start its call nor join it
    When mallory sends a group call to <group>
    Then mallory receives 4xx or 6xx [outsider]
    And mallory receives 403 with warning 116 [member]
    And no INVITE is sent [outsider]
    When alice sends a group call to <group>
    Then alice receives 200 [passed]
    When mallory sends a group call to <group>
    Then mallory receives 4xx or 6xx [outsider]
    And mallory receives 403 with warning 116 [member]

    Examples:
      | group  |
      | fire-1 |
      | fire-2 |

  @controlling
  Scenario: A member's namesake in another domain is no member
    When alice sends a group call to fire-1 with:
      | mcvideo-calling-user-id | alice-elsewhere |
    Then alice receives 4xx or 6xx [outsider]
    And alice receives 403 with warning 116 [member]

  Scenario: A prearranged group takes no chat call
    When mallory sends a group call to fire-2 with:
      | session-type | chat |
    Then mallory receives 403 with warning 116 [member]
    When alice sends a group call to fire-2 with:
      | session-type | chat |
    Then alice receives 404 with warning 117 [prearranged]
    And no INVITE is sent [prearranged]
    When alice sends a group call to fire-2
    Then alice receives 200 [passed]

  Scenario: A chat group takes no prearranged call, whether or not the caller is affiliated
    When alice sends a group call to fire-1 with:
      | session-type | prearranged |
    Then alice receives 404 with warning 118 [chat]
    And no INVITE is sent [chat]
    When dave sends a group call to fire-1 with:
      | session-type | prearranged |
    Then dave receives 404 with warning 118 [chat]
