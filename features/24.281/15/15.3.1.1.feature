@24.281/15.3.1.1 @participating @needs-ambient-viewing
Feature: The participating function originates on-demand ambient viewing

  Scenario: Ambient viewing is sent on to the controlling function, with a forced answer
    When alice sends an ambient viewing call to bob
    Then the controlling function receives an INVITE [15]
    And its mcvideo-calling-user-id is alice [12]
    And its Priv-Answer-Mode is Auto [13]
    And its SDP/video includes H264 [14]
    And it meets clause 6.3.2.1.3 [10]
    And it meets clause 15.3.1.1
    When the controlling function answers 200
    Then the controlling function receives an ACK [RFC3261/13/ack]

  Scenario Outline: The answer is forced when the client's Priv-Answer-Mode is <mode>
    When alice sends an ambient viewing call to bob with:
      | Priv-Answer-Mode | <mode> |
    Then the controlling function receives an INVITE
    And its Priv-Answer-Mode is Auto [13]

    Examples:
      | mode   |
      | absent |
      | Manual |

  Scenario: The asserted identity names the caller, whatever the client claims
    When alice sends an ambient viewing call to bob with:
      | From                    | carol |
      | mcvideo-calling-user-id | carol |
    Then the controlling function receives an INVITE
    And its mcvideo-calling-user-id is alice [2, 12]

  @server
  Scenario: A user with no binding is unknown
    When zoe sends an ambient viewing call to bob
    Then zoe receives 404 with warning 141 [3]
    And no INVITE is sent [3]

  @server
  Scenario: Viewing another user needs its right
    When grace sends an ambient viewing call to bob
    Then grace receives 403 with warning 154 [4a]
    And no INVITE is sent [4a]

  @server
  Scenario: Being viewed needs its right
    When frank sends an ambient viewing call to bob with:
      | ambient-viewing-type | local-init |
    Then frank receives 403 with warning 154 [4b]
    And no INVITE is sent [4b]

  Scenario Outline: The right to <type> viewing alone is enough for it
    When <user> sends an ambient viewing call to bob with:
      | ambient-viewing-type | <type> |
    Then the controlling function receives an INVITE [<steps>]

    Examples:
      | user  | type        | steps |
      | frank | remote-init | 4a, 7 |
      | grace | local-init  | 4b, 8 |

  @server
  Scenario: A user with no controlling function cannot call
    When ivan sends an ambient viewing call to bob
    Then ivan receives 404 with warning 142 [5]
    And no INVITE is sent [5]

  @server
  Scenario: A call needs a resource list
    When alice sends an ambient viewing call to bob with:
      | resource list | absent |
    Then alice receives 403 with warning 145 [6]
    And no INVITE is sent [6]

  @server
  Scenario: Only one user is viewed
    When alice sends an ambient viewing call to bob and carol
    Then alice receives 403 with warning 145 [6]
    And no INVITE is sent [6]

  @server
  Scenario: Ambient viewing needs the right to private calls too
    When erin sends an ambient viewing call to bob
    Then erin receives 403 with warning 107 [7]
    And no INVITE is sent [7]

  @server
  Scenario: A user with a list may not call outside it
    When grace sends an ambient viewing call to carol with:
      | ambient-viewing-type | local-init |
    Then grace receives 403 with warning 144 [8]
    And no INVITE is sent [8]

  Scenario: The right to call anyone outweighs the list
    When heidi sends an ambient viewing call to carol
    Then the controlling function receives an INVITE [8]

  @server
  Scenario Outline: An offer with <case> is not acceptable
    When alice sends an ambient viewing call to bob with:
      | SDP/video | <video> |
    Then alice receives 488 [9]
    And no INVITE is sent [9]

    Examples:
      | case                | video    |
      | no video            | absent   |
      | another video codec | H261     |
      | its video disabled  | disabled |

  @server
  Scenario Outline: A profile that leaves out the right to <right> withholds it
    When <user> sends an ambient viewing call to <called> with:
      | ambient-viewing-type | <type> |
    Then <user> receives 403 with warning <code> [<step>]
    And no INVITE is sent [<step>]

    Examples:
      | right             | user | called | type        | code | step |
      | view another user | kim  | bob    | remote-init | 154  | 4a   |
      | be viewed         | leo  | bob    | local-init  | 154  | 4b   |
      | private calls     | nina | bob    | remote-init | 107  | 7    |
      | call anyone       | kim  | carol  | local-init  | 144  | 8    |

  Scenario: A user with an empty list needs no right to call anyone
    When leo sends an ambient viewing call to carol
    Then the controlling function receives an INVITE [8]

  @server
  Scenario Outline: A call with no video is refused for <first> before <second>
    When <user> sends an ambient viewing call to <called> with:
      | ambient-viewing-type | <type> |
      | SDP/video            | absent |
    Then <user> receives <refusal> [<step>]

    Examples:
      | first                    | second            | user  | called        | type        | refusal              | step |
      | the right to view        | its second user   | grace | bob and carol | remote-init | 403 with warning 154 | 4a   |
      | its controlling function | its second user   | ivan  | bob and carol | remote-init | 404 with warning 142 | 5    |
      | its second user          | the right to call | erin  | bob and carol | remote-init | 403 with warning 145 | 6    |
      | the called user          | its offer         | grace | carol         | local-init  | 403 with warning 144 | 8    |

  @server
  Scenario: Claiming to be a user with more rights gains none
    When grace sends an ambient viewing call to bob
    Then grace receives 403 with warning 154
    When grace sends an ambient viewing call to bob with:
      | From                    | alice |
      | mcvideo-calling-user-id | alice |
    Then grace receives 403 with warning 154 [2]
    And no INVITE is sent [2]

  Scenario: A listed user's namesake is refused, and a sound call then goes on with all that it carries
    When grace sends an ambient viewing call to bob-elsewhere with:
      | ambient-viewing-type | local-init |
    Then grace receives 403 with warning 144 [8]
    And no INVITE is sent [8]
    When grace sends an ambient viewing call to bob with:
      | ambient-viewing-type | local-init          |
      | Reject-Contact       | *;actor="msg-taker" |
      | location             | present             |
    Then the controlling function receives an INVITE [15]
    And its mcvideo-calling-user-id is grace [12]
    And it meets clause 6.3.2.1.3 [10]

  Scenario: The answer is forced for a user who may not force a private call's
    When frank sends an ambient viewing call to carol
    Then the controlling function receives an INVITE [13]
    And its Priv-Answer-Mode is Auto [13]

  Scenario: The other side ends the viewing
    When alice sends an ambient viewing call to bob
    Then the controlling function receives an INVITE [15]
    When the controlling function answers 200
    Then alice receives 200
    When the controlling function sends a BYE in the dialog
    Then alice receives a BYE [24.281/6/release]
