@24.281/15.4.2 @controlling @needs-ambient-viewing
Feature: The controlling function takes an ambient viewing call

  @server
  Scenario Outline: A <type> call is set up
    When alice sends an ambient viewing call to bob with:
      | ambient-viewing-type | <type> |
    Then bob receives an INVITE [1, 2, 7]
    And it has:
      | session-type            | ambient-viewing | [7-content] |
      | ambient-viewing-type    | <type>          | [7-content] |
      | mcvideo-calling-user-id | alice           | [7-content] |
      | SDP                     | copied          | [7-content] |
    When bob answers 200
    Then alice receives 200 [on-success.1, on-success.5]
    And its SDP answers the offer [on-success.2]
    And bob receives an ACK [RFC3261/13/ack]

    Examples:
      | type        |
      | remote-init |
      | local-init  |

  # Not for a combined server: 15.3.1.1 does not have the participating function pass Feature-Caps on.
  Scenario Outline: The caller may release a <type> call
    When alice sends an ambient viewing call to bob with:
      | ambient-viewing-type | <type> |
    And bob answers 200
    Then alice receives 200
    And it has a Feature-Caps;+g.3gpp.mcvideo.ambient-viewing-call-release [on-success.3]

    Examples:
      | type        |
      | remote-init |
      | local-init  |

  Scenario: The function is the focus of each call's own session
    Given everyone accepts every request
    When alice sends an ambient viewing call to bob
    Then alice receives 200
    And it has:
      | Contact         | present                                           | [6]                    |
      | Contact;isfocus | present                                           | [on-success.1-content] |
      | Require         | including timer                                   | [on-success.1-content] |
      | Supported       | including tdialog, norefersub, explicitsub, nosub | [on-success.1-content] |
    And its Contact becomes the remembered session
    When carol sends an ambient viewing call to dave
    Then carol receives 200
    And its Contact is not the remembered session [6]

  Scenario: Two calls of two types are set up at once, and the one that failed is tried again
    When alice sends an ambient viewing call to bob
    Then bob receives an INVITE [7]
    When carol sends an ambient viewing call to dave with:
      | ambient-viewing-type | local-init |
    Then dave receives an INVITE [7]
    And it has:
      | ambient-viewing-type    | local-init | [7-content] |
      | mcvideo-calling-user-id | carol      | [7-content] |
    And no other INVITE is sent [7]
    When bob answers 404
    Then alice receives 480 [on-failure]
    When dave answers 200
    Then carol receives 200 [on-success.5]
    When alice sends an ambient viewing call to bob
    Then bob receives an INVITE [7]
    When bob answers 200
    Then alice receives 200 [on-success.5]
    And it has a Feature-Caps;+g.3gpp.mcvideo.ambient-viewing-call-release [on-success.3]

  Scenario: The invited user, who is the viewer, ends a locally initiated call
    Given alice sends an ambient viewing call to bob with:
      | ambient-viewing-type | local-init |
    And bob answers 200
    And alice receives 200
    And bob receives an ACK
    When bob sends a BYE in the dialog
    Then alice receives a BYE [6/release]

  Scenario: A call to an identity that is not allocated is refused
    When alice sends an ambient viewing call to bob with:
      | Request-URI | "sip:unallocated@mcvet.invalid" |
    Then alice receives 3xx or 4xx or 5xx or 6xx [1]
    And no INVITE is sent [1]
    And alice receives 404 [1-status]

  Scenario: Local policy refuses a caller
    When judy sends an ambient viewing call to bob
    Then judy receives 403 [2, 3]
    And it has a Warning [3]
    And its Warning is 100 [3-warning]
    And no INVITE is sent [3]

  Scenario: Local policy comes before the offer, and goes by the user whom the body names
    When judy sends an ambient viewing call to bob with:
      | ambient-viewing-type | local-init |
      | SDP/audio            | X-UNKNOWN  |
      | SDP/video            | X-UNKNOWN  |
      | SDP/application      | absent     |
    Then judy receives 403 [3]
    When alice sends an ambient viewing call to bob with:
      | mcvideo-calling-user-id | judy |
    Then alice receives 403 [2, 3]
    And no INVITE is sent [3]

  @server
  Scenario: An offer with no acceptable stream is refused
    When alice sends an ambient viewing call to bob with:
      | SDP/audio       | X-UNKNOWN |
      | SDP/video       | X-UNKNOWN |
      | SDP/application | absent    |
    Then alice receives 488 [4]
    And no INVITE is sent [4]

  Scenario: One acceptable stream is enough
    When alice sends an ambient viewing call to bob with:
      | SDP/audio | X-UNKNOWN |
    Then bob receives an INVITE [4]

  Scenario Outline: An invitation that fails with <status> makes the user unavailable
    When alice sends an ambient viewing call to bob
    And bob answers <status>
    Then alice receives 480 [on-failure]

    Examples:
      | status |
      | 486    |
      | 603    |

  Scenario: Progress without SDP is passed back with its body
    When alice sends an ambient viewing call to bob
    And bob answers 183 with:
      | mcvideo-called-party-id | bob |
    Then alice receives 183 [other]
    And its mcvideo-info is copied [other]
