@24.281/10.2.2.3.1.2 @participating @needs-pre-established-session
Feature: The participating function originates a private call over a pre-established session

  Scenario: The REFER is accepted at once, and becomes an INVITE
    Given alice has a pre-established session
    When alice sends a REFER for a private call to bob
    Then alice receives 200 [12, 13]
    And its Refer-Sub is false [11]
    And the controlling function receives an INVITE [6b, 18]
    And its Request-URI is the controlling function [7a, 15]
    And its session-type is private [14]
    And its resource list is bob [14]
    And its SDP/video includes H264 [14]
    And it meets clause 10.2.2.3.1.2

  Scenario: The client hears nothing of the call's progress
    Given alice has a pre-established session
    When alice sends a REFER for a private call to bob
    And the controlling function answers 180
    Then alice receives no 1xx [on-1xx]
    And alice receives no NOTIFY [on-1xx]
    When the controlling function answers 200
    Then alice receives no NOTIFY [11]
    And the controlling function receives an ACK [RFC3261/13/ack]

  @server
  Scenario: The asserted identity says whose profile applies, whatever the client claims
    Given erin has a pre-established session
    When erin sends a REFER for a private call to bob
    Then erin receives 403 with warning 107
    When erin sends a REFER for a private call to bob with:
      | REFER From              | alice |
      | mcvideo-calling-user-id | alice |
    Then erin receives 403 with warning 107 [2]
    And no INVITE is sent [2]

  @server
  Scenario: A user with no binding is unknown
    Given alice has a pre-established session
    When zoe sends a REFER for a private call to bob
    Then zoe receives 404 with warning 141 [3]
    And no INVITE is sent [3]

  @server
  Scenario: A REFER needs a resource list
    Given alice has a pre-established session
    When alice sends a REFER for a private call
    Then alice receives 403 with warning 145 [4]
    And no INVITE is sent [4]

  @server
  Scenario: Refer-To must point to the resource list
    Given alice has a pre-established session
    When alice sends a REFER for a private call to bob with:
      | REFER Refer-To | "<cid:elsewhere@mcvet.invalid>" |
    Then alice receives 403 with warning 145 [4]
    And no INVITE is sent [4]

  @server
  Scenario: A private call is to one user only
    Given alice has a pre-established session
    When alice sends a REFER for a private call to bob and carol
    Then alice receives 403 with warning 145 [5a]
    And no INVITE is sent [5a]

  @server
  Scenario: An unknown session type is no private call
    Given alice has a pre-established session
    When alice sends a REFER for a private call to bob with:
      | session-type | unheard-of |
    Then alice receives 403 with warning 145 [6a]
    And no INVITE is sent [6a]

  @server
  Scenario: A user with no controlling function cannot call
    Given ivan has a pre-established session
    When ivan sends a REFER for a private call to bob
    Then ivan receives 404 with warning 142 [8]
    And no INVITE is sent [8]

  @server
  Scenario: A user without the right makes no private call
    Given erin has a pre-established session
    When erin sends a REFER for a private call to bob
    Then erin receives 403 with warning 107 [9]
    And no INVITE is sent [9]

  @server
  Scenario: Automatic commencement needs its right
    Given grace has a pre-established session
    When grace sends a REFER for a private call to bob with:
      | Answer-Mode | Auto |
    Then grace receives 403 with warning 125 [10a]
    And no INVITE is sent [10a]

  @server
  Scenario: Manual commencement needs its right
    Given heidi has a pre-established session
    When heidi sends a REFER for a private call to bob with:
      | Answer-Mode | Manual |
    Then heidi receives 403 with warning 126 [10b]
    And no INVITE is sent [10b]

  Scenario Outline: The right to <mode> commencement alone is enough for it
    Given <user> has a pre-established session
    When <user> sends a REFER for a private call to bob with:
      | Answer-Mode | <mode> |
    Then the controlling function receives an INVITE [<step>]
    And its Answer-Mode is <mode> [16c]

    Examples:
      | user  | mode   | step |
      | heidi | Auto   | 10a  |
      | grace | Manual | 10b  |

  Scenario: A user with neither right may call without choosing a mode
    Given frank has a pre-established session
    When frank sends a REFER for a private call to bob
    Then the controlling function receives an INVITE [9, 10a, 10b, 10c]

  @server
  Scenario: Forcing an answer needs its right
    Given grace has a pre-established session
    When grace sends a REFER for a private call to bob with:
      | Priv-Answer-Mode | Auto |
    Then grace receives 403 with warning 143 [10c]
    And no INVITE is sent [10c]

  Scenario: A forced answer is passed on
    Given alice has a pre-established session
    When alice sends a REFER for a private call to bob with:
      | Priv-Answer-Mode | Auto |
    Then the controlling function receives an INVITE [10c]
    And its Priv-Answer-Mode is Auto [16b]

  Scenario: A privileged request for manual answer is passed on too
    Given alice has a pre-established session
    When alice sends a REFER for a private call to bob with:
      | Priv-Answer-Mode | Manual |
      | Answer-Mode      | Auto   |
    Then the controlling function receives an INVITE
    And its Priv-Answer-Mode is Manual [16a]
    And its Answer-Mode is Auto [16c]

  @server
  Scenario: A user with a list may not call outside it
    Given grace has a pre-established session
    When grace sends a REFER for a private call to carol
    Then grace receives 403 with warning 144 [10d]
    And no INVITE is sent [10d]

  Scenario: A user with a list may call those on it
    Given grace has a pre-established session
    When grace sends a REFER for a private call to bob
    Then the controlling function receives an INVITE [10d]
    And its session-type is private [14a]
    And its resource list is bob [14b]

  Scenario: The right to call anyone outweighs the list
    Given heidi has a pre-established session
    When heidi sends a REFER for a private call to carol
    Then the controlling function receives an INVITE [10d]

  @server @needs-functional-alias
  Scenario: An alias with a list may not call an alias outside it
    Given alice has a pre-established session
    When alice sends a REFER for a private call to medic with:
      | functional-alias-URI         | chief |
      | call-to-functional-alias-ind | true  |
    Then alice receives 403 with warning 171 [10A]
    And no INVITE is sent [10A]

  @needs-functional-alias
  Scenario Outline: An alias's list does not stop a call <case>
    Given alice has a pre-established session
    When alice sends a REFER for a private call to <called> with:
      | functional-alias-URI         | <alias>    |
      | call-to-functional-alias-ind | <to alias> |
    Then the controlling function receives an INVITE [10A]
    And its functional-alias-URI is <alias> [17a]

    Examples:
      | case                       | alias  | called | to alias |
      | to an alias on it          | chief  | driver | true     |
      | from an alias with no list | deputy | medic  | true     |
      | to a user                  | chief  | carol  | false    |

  @needs-functional-alias
  Scenario: An alias that is not active is removed
    Given alice has a pre-established session
    When alice sends a REFER for a private call to bob with:
      | functional-alias-URI | spare |
    Then the controlling function receives an INVITE
    And it has no functional-alias-URI [17a]

  Scenario: The priority is passed on
    Given alice has a pre-established session
    When alice sends a REFER for a private call to bob with:
      | emergency-ind           | true      |
      | alert-ind               | false     |
      | REFER Resource-Priority | emergency |
    Then the controlling function receives an INVITE
    And its Resource-Priority is emergency [17]

  @server
  Scenario Outline: A profile that leaves out the right to <right> withholds it
    Given <user> has a pre-established session
    When <user> sends a REFER for a private call to <called> with:
      | <header> | <mode> |
    Then <user> receives 403 with warning <code> [<step>]
    And no INVITE is sent [<step>]

    Examples:
      | right                  | user | called | header           | mode   | code | step |
      | private calls          | nina | bob    | Answer-Mode      | absent | 107  | 9    |
      | automatic commencement | kim  | bob    | Answer-Mode      | Auto   | 125  | 10a  |
      | manual commencement    | leo  | bob    | Answer-Mode      | Manual | 126  | 10b  |
      | call anyone            | kim  | carol  | Answer-Mode      | absent | 144  | 10d  |
      | force an answer        | leo  | bob    | Priv-Answer-Mode | Auto   | 143  | 10c  |

  Scenario Outline: A user may <do> without the right to <other>
    Given <user> has a pre-established session
    When <user> sends a REFER for a private call to <called> with:
      | <header> | <mode> |
    Then the controlling function receives an INVITE [<step>]

    Examples:
      | do                             | other                  | user | called | header           | mode   | step |
      | force an answer                | automatic commencement | kim  | bob    | Priv-Answer-Mode | Auto   | 10c  |
      | ask for automatic commencement | force an answer        | leo  | bob    | Answer-Mode      | Auto   | 10a  |
      | call with an empty list        | call anyone            | leo  | carol  | Answer-Mode      | absent | 10d  |

  Scenario: The commencement mode is checked before a forced answer, and that before the called user
    Given grace has a pre-established session
    When grace sends a REFER for a private call to carol with:
      | Answer-Mode      | Auto |
      | Priv-Answer-Mode | Auto |
    Then grace receives 403 with warning 125 [10a]
    When grace sends a REFER for a private call to carol with:
      | Priv-Answer-Mode | Auto |
    Then grace receives 403 with warning 143 [10c]

  @server
  Scenario Outline: A REFER with two faults is refused for <first> before <second>
    Given <user> has a pre-established session
    When <user> sends a REFER for a private call to <called> with:
      | Answer-Mode | <mode> |
    Then <user> receives 403 with warning <code> [<step>]

    Examples:
      | first             | second                   | user | called        | mode   | code | step |
      | its second user   | its controlling function | ivan | bob and carol | absent | 145  | 5a   |
      | its second user   | the right to call        | erin | bob and carol | absent | 145  | 5a   |
      | the right to call | its commencement mode    | erin | bob           | Auto   | 107  | 9    |

  Scenario: A listed user's namesake is refused, and the session then takes a sound call
    Given grace has a pre-established session
    When grace sends a REFER for a private call to bob-elsewhere
    Then grace receives 403 with warning 144 [10d]
    And no INVITE is sent [10d]
    When grace sends a REFER for a private call to bob
    Then the controlling function receives an INVITE [18]
    And its resource list is bob [14b]

  @needs-functional-alias
  Scenario: An alias that is active for another user is removed
    Given alice has a pre-established session
    When alice sends a REFER for a private call to carol with:
      | functional-alias-URI | driver |
    Then the controlling function receives an INVITE
    And it has no functional-alias-URI [17a]

  Scenario: A call over the earlier of two sessions is that user's, whatever the client claims
    Given alice has a pre-established session
    And erin has a pre-established session
    When alice sends a REFER for a private call to carol with:
      | mcvideo-calling-user-id | erin   |
      | REFER Resource-Priority | normal |
    Then the controlling function receives an INVITE [2]
    And its mcvideo-calling-user-id is alice [2]
    And its Resource-Priority is normal [17]
