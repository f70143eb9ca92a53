@24.281/15.3.1.4 @participating @needs-ambient-viewing @needs-pre-established-session
Feature: The participating function originates ambient viewing over a pre-established session

  @server
  Scenario Outline: The caller of <type> viewing may release it
    Given <user> has a pre-established session
    When <user> sends a REFER for an ambient viewing call to bob with:
      | ambient-viewing-type | <type> |
    Then <user> receives 200 [13, 15, <steps>]
    And its Refer-Sub is false [12]
    And it has a Feature-Caps;+g.3gpp.mcvideo.ambient-viewing-call-release [14]

    Examples:
      | user  | type        | steps  |
      | frank | remote-init | 7a, 10 |
      | grace | local-init  | 7b, 11 |

  Scenario: The REFER becomes an INVITE with a forced answer
    Given alice has a pre-established session
    When alice sends a REFER for an ambient viewing call to bob with:
      | Priv-Answer-Mode | absent |
    Then the controlling function receives an INVITE [19]
    And its Request-URI is the controlling function [8, 18]
    And its Priv-Answer-Mode is Auto [17]
    And its resource list is bob [16]
    And its SDP/video includes H264 [16]
    And it meets clause 15.3.1.4

  Scenario: The answer is forced even when the client asks for a manual one
    Given alice has a pre-established session
    When alice sends a REFER for an ambient viewing call to bob with:
      | Priv-Answer-Mode | Manual |
    Then the controlling function receives an INVITE
    And its Priv-Answer-Mode includes Auto [17]

  Scenario: The client hears nothing of the call's progress
    Given alice has a pre-established session
    When alice sends a REFER for an ambient viewing call to bob
    And the controlling function answers 183
    Then alice receives no 1xx [on-1xx]
    And alice receives no NOTIFY [on-1xx]
    When the controlling function answers 200
    Then alice receives no NOTIFY [12]
    And the controlling function receives an ACK [RFC3261/13/ack]

  @server
  Scenario: The asserted identity says whose profile applies, whatever the client claims
    Given grace has a pre-established session
    When grace sends a REFER for an ambient viewing call to bob
    Then grace receives 403 with warning 154
    When grace sends a REFER for an ambient viewing call to bob with:
      | REFER From              | alice |
      | mcvideo-calling-user-id | alice |
    Then grace receives 403 with warning 154 [2]
    And no INVITE is sent [2]

  @server
  Scenario: A user with no binding is unknown
    Given alice has a pre-established session
    When zoe sends a REFER for an ambient viewing call to bob
    Then zoe receives 404 with warning 141 [3]
    And no INVITE is sent [3]

  @server
  Scenario: A REFER needs a resource list
    Given alice has a pre-established session
    When alice sends a REFER for an ambient viewing call
    Then alice receives 403 with warning 145 [4]
    And no INVITE is sent [4]

  @server
  Scenario: Refer-To must point to the resource list
    Given alice has a pre-established session
    When alice sends a REFER for an ambient viewing call to bob with:
      | REFER Refer-To | "<cid:elsewhere@mcvet.invalid>" |
    Then alice receives 403 with warning 145 [4]
    And no INVITE is sent [4]

  @server
  Scenario: Only one user is viewed
    Given alice has a pre-established session
    When alice sends a REFER for an ambient viewing call to bob and carol
    Then alice receives 403 with warning 145 [5]
    And no INVITE is sent [5]

  @server
  Scenario: An unknown session type is no ambient viewing
    Given alice has a pre-established session
    When alice sends a REFER for an ambient viewing call to bob with:
      | session-type | unheard-of |
    Then alice receives 403 with warning 145 [6]
    And no INVITE is sent [6]

  @server
  Scenario: Viewing another user needs its right
    Given grace has a pre-established session
    When grace sends a REFER for an ambient viewing call to bob
    Then grace receives 403 with warning 154 [7a]
    And no INVITE is sent [7a]

  @server
  Scenario: Being viewed needs its right
    Given frank has a pre-established session
    When frank sends a REFER for an ambient viewing call to bob with:
      | ambient-viewing-type | local-init |
    Then frank receives 403 with warning 154 [7b]
    And no INVITE is sent [7b]

  @server
  Scenario: A user with no controlling function cannot call
    Given ivan has a pre-established session
    When ivan sends a REFER for an ambient viewing call to bob
    Then ivan receives 404 with warning 142 [9]
    And no INVITE is sent [9]

  @server
  Scenario: Ambient viewing needs the right to private calls too
    Given erin has a pre-established session
    When erin sends a REFER for an ambient viewing call to bob
    Then erin receives 403 with warning 107 [10]
    And no INVITE is sent [10]

  @server
  Scenario: A user with a list may not call outside it
    Given grace has a pre-established session
    When grace sends a REFER for an ambient viewing call to carol with:
      | ambient-viewing-type | local-init |
    Then grace receives 403 with warning 144 [11]
    And no INVITE is sent [11]

  Scenario: The right to call anyone outweighs the list
    Given heidi has a pre-established session
    When heidi sends a REFER for an ambient viewing call to carol
    Then the controlling function receives an INVITE [11]

  @server
  Scenario Outline: A profile that leaves out the right to <right> withholds it
    Given <user> has a pre-established session
    When <user> sends a REFER for an ambient viewing call to <called> with:
      | ambient-viewing-type | <type> |
    Then <user> receives 403 with warning <code> [<step>]
    And no INVITE is sent [<step>]

    Examples:
      | right             | user | called | type        | code | step |
      | view another user | kim  | bob    | remote-init | 154  | 7a   |
      | be viewed         | leo  | bob    | local-init  | 154  | 7b   |
      | private calls     | nina | bob    | remote-init | 107  | 10   |
      | call anyone       | kim  | carol  | local-init  | 144  | 11   |

  Scenario: A user with an empty list needs no right to call anyone
    Given leo has a pre-established session
    When leo sends a REFER for an ambient viewing call to carol
    Then the controlling function receives an INVITE [11]

  @server
  Scenario Outline: A REFER for several users is refused for that before <second>
    Given <user> has a pre-established session
    When <user> sends a REFER for an ambient viewing call to bob and carol
    Then <user> receives 403 with warning 145 [5]

    Examples:
      | second                   | user  |
      | the right to view        | grace |
      | its controlling function | ivan  |
      | the right to call        | erin  |

  Scenario: A listed user's namesake is refused, and the session then takes a sound call
    Given grace has a pre-established session
    When grace sends a REFER for an ambient viewing call to bob-elsewhere with:
      | ambient-viewing-type | local-init |
    Then grace receives 403 with warning 144 [11]
    And no INVITE is sent [11]
    When grace sends a REFER for an ambient viewing call to bob with:
      | ambient-viewing-type | local-init |
    Then the controlling function receives an INVITE [19]
    And its ambient-viewing-type is local-init [16]

  Scenario: A call over the earlier of two sessions is that user's, whatever the client claims
    Given alice has a pre-established session
    And erin has a pre-established session
    When alice sends a REFER for an ambient viewing call to carol with:
      | mcvideo-calling-user-id | erin |
    Then the controlling function receives an INVITE [2]
    And its mcvideo-calling-user-id is alice [2]
    And its resource list is carol [16]
