@24.281/9.2.1.3.1.1 @participating
Feature: The participating function takes a prearranged call from its user
  Local policy refuses judy's calls, and heidi may be in one group call at a time.

  Scenario: The call is sent on, and its answer comes back with the warnings
    When alice sends a group call to fire-2 with:
      | emergency-ind     | true      |
      | alert-ind         | true      |
      | location          | present   |
      | Resource-Priority | emergency |
    Then the controlling function receives an INVITE [onward]
    And it has:
      | SDP               | copied    | [offer]       |
      | Resource-Priority | emergency | [priority]    |
      | mcvideo-info      | copied    | [6.3.2.1.3/8] |
      | location          | copied    | [6.3.2.1.3/9] |
    When the controlling function answers 200 with:
      | Warning | 122, 149 |
    Then alice receives 200 [answer]
    And its Warning is 122, 149 [warnings]
    And it meets clause 9.2.1.3.1.1

  Scenario: Two users call, and the second is refused before the first is answered
    Given alice sends a group call to fire-2
    And the controlling function receives an INVITE [onward]
    And bob sends a group call to fire-2
    And the controlling function receives an INVITE [onward]
    When the controlling function answers 486 in the second call with:
      | Warning | 122 |
    Then bob receives 4xx or 6xx [failure]
    And bob receives 486 [failure-status]
    And its Warning is 122 [warnings]
    When the controlling function answers 200 in the first call
    Then alice receives 200 [answer]

  @participating @server
  Scenario: Local policy refuses the user, whatever is offered
    When judy sends a group call to fire-2
    Then judy receives 403 with warning 109 [policy]
    And no INVITE is sent [policy]
    When judy sends a group call to fire-2 with:
      | SDP/video | X-UNKNOWN |
      | SDP/audio | X-UNKNOWN |
    Then judy receives 403 with warning 109 [policy]

  Scenario: The offer has no video codec of the system's
    When alice sends a group call to fire-2 with:
      | SDP/video | X-UNKNOWN |
    Then alice receives 488 [media]
    And no INVITE is sent [media]

  # The second call reaches the limit, and the third would exceed it.
  Scenario: A user is in too many group calls, until they end
    Given everyone accepts every request
    And heidi is in a call with fire-1
    And heidi sends a group call to fire-2
    And heidi receives 200 or 486
    When heidi sends a group call to fire-2 with:
      | SDP/video | X-UNKNOWN |
    Then heidi receives 488 [media]
    When heidi sends a group call to partner
    Then heidi receives 486 with warning 103 [calls]
    And no INVITE is sent [calls]
    When every call ends
    And heidi sends a group call to fire-2
    Then the controlling function receives an INVITE [calls-ended]

  Scenario: The caller cannot choose how the members answer
    When alice sends a group call to fire-2 with:
      | Answer-Mode      | Manual |
      | Priv-Answer-Mode | Auto   |
    Then the controlling function receives an INVITE
    And it has:
      | Answer-Mode      | absent | [answer-mode] |
      | Priv-Answer-Mode | absent | [answer-mode] |

  # gwen may be affiliated to two groups.
  Scenario: Only a priority call needs room for another affiliation
    Given the controlling function accepts every request
    And gwen is in a call with ward-1
    And gwen is in a call with ward-2
    When gwen sends a group call to fire-2 with:
      | emergency-ind     | true      |
      | alert-ind         | false     |
      | Resource-Priority | emergency |
    Then gwen receives 486 with warning 102 [affiliations]
    And no INVITE is sent [affiliations]
    Given the controlling function stops accepting requests
    When gwen sends a group call to fire-2
    Then the controlling function receives an INVITE [affiliations]
    # gwen is no member of that group.
    When the controlling function answers 403 with warning 116
