@24.281/10.2.2.3.1.1 @participating
Feature: The participating function originates an on-demand private call

  Scenario: A private call is sent on to the controlling function
    When alice sends a private call to bob
    Then the controlling function receives an INVITE [19]
    And its session-type is private [5]
    And its Request-URI is the controlling function [6, 14]
    And its session-type is private [5]
    And its mcvideo-calling-user-id is alice [15]
    And its SDP/video includes H264 [17]
    And it meets clause 6.3.2.1.3 [13]

  Scenario: The asserted identity names the caller, whatever the client claims
    When alice sends a private call to bob with:
      | From                    | carol |
      | mcvideo-calling-user-id | carol |
    Then the controlling function receives an INVITE
    And its mcvideo-calling-user-id is alice [3, 15]

  @server
  Scenario: A user with no binding is unknown
    When zoe sends a private call to bob
    Then zoe receives 404 with warning 141 [4]
    And no INVITE is sent [4]

  @server
  Scenario: A user with no controlling function cannot call
    When ivan sends a private call to bob
    Then ivan receives 404 with warning 142 [7]
    And no INVITE is sent [7]

  @server
  Scenario: A call needs a resource list
    When alice sends a private call to bob with:
      | resource list | absent |
    Then alice receives 403 with warning 145 [8]
    And no INVITE is sent [8]

  @server
  Scenario: A private call is to one user only
    When alice sends a private call to bob and carol
    Then alice receives 403 with warning 145 [9]
    And no INVITE is sent [9]

  @server
  Scenario: Entries are counted across nested lists
    When alice sends a private call to bob with:
      | resource list/list/list/entry/@uri | carol |
    Then alice receives 403 with warning 145 [9-nested]

  @server
  Scenario: A user without the right makes no private call
    When erin sends a private call to bob
    Then erin receives 403 with warning 107 [10]
    And no INVITE is sent [10]

  @server
  Scenario: Automatic commencement needs its right
    When grace sends a private call to bob with:
      | Answer-Mode | Auto |
    Then grace receives 403 with warning 125 [11a]
    And no INVITE is sent [11a]

  @server
  Scenario: Manual commencement needs its right
    When heidi sends a private call to bob with:
      | Answer-Mode | Manual |
    Then heidi receives 403 with warning 126 [11b]
    And no INVITE is sent [11b]

  Scenario Outline: The right to <mode> commencement alone is enough for it
    When <user> sends a private call to bob with:
      | Answer-Mode | <mode> |
    Then the controlling function receives an INVITE [<step>]
    And its Answer-Mode is <mode> [16d]

    Examples:
      | user  | mode   | step |
      | heidi | Auto   | 11a  |
      | grace | Manual | 11b  |

  Scenario: A user with neither right may call without choosing a mode
    When frank sends a private call to bob
    Then the controlling function receives an INVITE [10, 11a, 11b]

  @server
  Scenario: A user with a list may not call outside it
    When grace sends a private call to carol
    Then grace receives 403 with warning 144 [11c]
    And no INVITE is sent [11c]

  Scenario: A user with a list may call those on it
    When grace sends a private call to bob
    Then the controlling function receives an INVITE [11c]
    And its session-type is private [13a]
    And its resource list is bob [13b]

  Scenario: The right to call anyone outweighs the list
    When heidi sends a private call to carol
    Then the controlling function receives an INVITE [11c]

  @server @needs-functional-alias
  Scenario: An alias with a list may not call an alias outside it
    When alice sends a private call to medic with:
      | functional-alias-URI         | chief |
      | call-to-functional-alias-ind | true  |
    Then alice receives 403 with warning 171 [11A]
    And no INVITE is sent [11A]

  @needs-functional-alias
  Scenario Outline: An alias's list does not stop a call <case>
    When alice sends a private call to <called> with:
      | functional-alias-URI         | <alias>    |
      | call-to-functional-alias-ind | <to alias> |
    Then the controlling function receives an INVITE [11A]

    Examples:
      | case                       | alias  | called | to alias |
      | to an alias on it          | chief  | driver | true     |
      | from an alias with no list | deputy | medic  | true     |
      | to a user                  | chief  | carol  | false    |

  @server
  Scenario Outline: An offer with <case> is not acceptable
    When alice sends a private call to bob with:
      | SDP/video | <video> |
    Then alice receives 488 [12]
    And no INVITE is sent [12]

    Examples:
      | case                | video    |
      | no video            | absent   |
      | another video codec | H261     |
      | its video disabled  | disabled |

  @server
  Scenario: A call with no offer is not acceptable
    When alice sends a private call to bob with:
      | SDP | absent |
    Then alice receives 488 [12]

  Scenario: A privileged request for manual answer is dropped
    When alice sends a private call to bob with:
      | Priv-Answer-Mode | Manual |
      | Answer-Mode      | Auto   |
    Then the controlling function receives an INVITE
    And it has no Priv-Answer-Mode [16a]
    And its Answer-Mode is Auto [16d]

  @server
  Scenario: Forcing an answer needs its right
    When grace sends a private call to bob with:
      | Priv-Answer-Mode | Auto |
    Then grace receives 403 with warning 143 [16b]
    And no INVITE is sent [16b]

  Scenario: A forced answer is passed on
    When alice sends a private call to bob with:
      | Priv-Answer-Mode | Auto |
    Then the controlling function receives an INVITE [16b]
    And its Priv-Answer-Mode is Auto [16c]

  @needs-functional-alias
  Scenario: An active alias is passed on
    When alice sends a private call to bob with:
      | functional-alias-URI | chief |
    Then the controlling function receives an INVITE
    And its functional-alias-URI is chief [17a]

  @needs-functional-alias
  Scenario: An alias that is not active is removed
    When alice sends a private call to bob with:
      | functional-alias-URI | spare |
    Then the controlling function receives an INVITE
    And it has no functional-alias-URI [17a]

  Scenario: The priority is passed on
    When alice sends a private call to bob with:
      | emergency-ind     | true      |
      | alert-ind         | false     |
      | Resource-Priority | emergency |
    Then the controlling function receives an INVITE
    And its Resource-Priority is emergency [18]

  Scenario: Ringing is passed back
    When alice sends a private call to bob
    And the controlling function answers 180 with:
      | P-Asserted-Identity | bob                                  |
      | Warning             | 399 example.org "first of two"       |
      | Warning             | including 399 example.org "the next" |
    Then alice receives 180 [on-180.1, on-180.4]
    And the identity that it passes on is bob [on-180.2]
    And its Warning is copied [on-180.3]

  Scenario: The answer is passed back
    When alice sends a private call to bob
    And the controlling function answers 200 with warning 149
    Then alice receives 200 [on-200.1, on-200.6]
    And its SDP answers the offer [on-200.2]
    And its Warning is 149 [on-200.3]
    And the identity that it passes on is the controlling function [on-200.4]
    And it has a Contact [on-200.5]
    And the controlling function receives an ACK [RFC3261/13/ack]

  Scenario: The answer says who refreshes the session
    When alice sends a private call to bob with:
      | Session-Expires | 1800;refresher=uac |
    And the controlling function answers 200
    Then alice receives 200
    And its Session-Expires;refresher is uac [on-200.8-refresher]
    And its Require includes timer [on-200.8-refresher]

  Scenario: The session identity leads back to the controlling function's session
    Given alice is in a call with bob
    When alice sends a BYE in the dialog
    Then the controlling function receives a BYE [on-200.5]

  @slow
  Scenario: A session that the client does not refresh is ended
    When alice sends a private call to bob with:
      | Session-Expires | 90;refresher=uac |
    And the controlling function answers 200
    Then alice receives 200
    And its Session-Expires is 90 [on-200.8]
    And alice receives a BYE within 95 seconds [on-200.8-expiry]

  Scenario: A refusal is passed back with its body
    When alice sends a private call to bob
    And the controlling function answers 403 with:
      | emergency-ind | false |
      | alert-ind     | false |
      | resource list | carol |
    Then alice receives 403 [other]
    And its mcvideo-info is copied [other]
    And its resource list is copied [other]
    And the controlling function receives an ACK [RFC3261/13/ack]

  Scenario: A refusal is passed back with its warning
    When alice sends a private call to bob
    And the controlling function answers 403 with warning 100
    Then alice receives 403 with warning 100 [other]

  Scenario: Progress is passed back
    When alice sends a private call to bob
    And the controlling function answers 183
    Then alice receives 183 [other]

  Scenario: A redirection is passed back with its body
    When alice sends a private call to bob
    And the controlling function answers 300 with:
      | mcvideo-request-uri | carol |
    Then alice receives 300 [other]
    And its mcvideo-request-uri is carol [other]
    And it has a Contact [other]

  @server
  Scenario Outline: A profile that leaves out the right to <right> withholds it
    When <user> sends a private call to <called> with:
      | <header> | <mode> |
    Then <user> receives 403 with warning <code> [<step>]
    And no INVITE is sent [<step>]

    Examples:
      | right                  | user | called | header           | mode   | code | step |
      | private calls          | nina | bob    | Answer-Mode      | absent | 107  | 10   |
      | automatic commencement | kim  | bob    | Answer-Mode      | Auto   | 125  | 11a  |
      | manual commencement    | leo  | bob    | Answer-Mode      | Manual | 126  | 11b  |
      | call anyone            | kim  | carol  | Answer-Mode      | absent | 144  | 11c  |
      | force an answer        | leo  | bob    | Priv-Answer-Mode | Auto   | 143  | 16b  |

  Scenario Outline: A user may <do> without the right to <other>
    When <user> sends a private call to <called> with:
      | <header> | <mode> |
    Then the controlling function receives an INVITE [<step>]

    Examples:
      | do                             | other                  | user | called | header           | mode   | step |
      | force an answer                | automatic commencement | kim  | bob    | Priv-Answer-Mode | Auto   | 16b  |
      | ask for automatic commencement | force an answer        | leo  | bob    | Answer-Mode      | Auto   | 11a  |
      | call with an empty list        | call anyone            | leo  | carol  | Answer-Mode      | absent | 11c  |

  Scenario: Two users' calls that ring at once get their own answers
    When alice sends a private call to bob
    Then the controlling function receives an INVITE
    When carol sends a private call to dave
    Then the controlling function receives an INVITE [19]
    And its mcvideo-calling-user-id is carol [15]
    And its resource list is dave [6.3.2.1.3/7]
    When the controlling function answers 486 in the first call
    Then alice receives 486 [other]
    When the controlling function answers 200 in the second call with:
      | P-Asserted-Identity | dave |
    Then carol receives 200 [on-200.6]
    And the identity that it passes on is dave [on-200.4]

  Scenario: Each of a user's two calls has its own session, which either side can end
    When alice sends a private call to bob
    And the controlling function answers 200
    Then alice receives 200
    And its Contact becomes the remembered session
    When alice sends a private call to carol
    And the controlling function answers 200
    Then alice receives 200
    And its Contact is not the remembered session [on-200.5]
    When the controlling function sends a BYE in the first call
    Then alice receives a BYE [on-200.5]
    And it belongs to the first call [on-200.5]
    When alice sends a BYE in the second call
    Then the controlling function receives a BYE [on-200.5]
    And it belongs to the second call [on-200.5]

  Scenario: The commencement mode is checked before the called user and the offer, and the offer before a forced answer
    When grace sends a private call to carol with:
      | Answer-Mode | Auto |
    Then grace receives 403 with warning 125 [11a]
    When heidi sends a private call to bob with:
      | Answer-Mode | Manual |
      | SDP/video   | absent |
    Then heidi receives 403 with warning 126 [11b]
    When frank sends a private call to bob with:
      | Priv-Answer-Mode | Auto   |
      | SDP/video        | absent |
    Then frank receives 488 [12]

  @server
  Scenario Outline: A call with two faults is refused for <first> before <second>
    When <user> sends a private call to <called> with:
      | <field> | <value> |
    Then <user> receives <refusal> [<step>]

    Examples:
      | first                    | second                | user  | called        | field            | value  | refusal              | step |
      | its unknown caller       | its missing list      | zoe   | bob           | resource list    | absent | 404 with warning 141 | 4    |
      | its controlling function | its missing list      | ivan  | bob           | resource list    | absent | 404 with warning 142 | 7    |
      | its missing list         | the right to call     | erin  | bob           | resource list    | absent | 403 with warning 145 | 8    |
      | its second user          | the right to call     | erin  | bob and carol | Answer-Mode      | absent | 403 with warning 145 | 9    |
      | the right to call        | its commencement mode | erin  | bob           | Answer-Mode      | Auto   | 403 with warning 107 | 10   |
      | the called user          | its offer             | grace | carol         | SDP/video        | absent | 403 with warning 144 | 11c  |
      | the called user          | its forced answer     | grace | carol         | Priv-Answer-Mode | Auto   | 403 with warning 144 | 11c  |

  @server
  Scenario: Claiming to be a user with more rights gains none
    When erin sends a private call to bob
    Then erin receives 403 with warning 107
    When erin sends a private call to bob with:
      | From                    | alice |
      | mcvideo-calling-user-id | alice |
    Then erin receives 403 with warning 107 [3]
    And no INVITE is sent [3]

  @server
  Scenario: A listed user's namesake in another domain is not on the list
    When grace sends a private call to bob-elsewhere
    Then grace receives 403 with warning 144 [11c]
    And no INVITE is sent [11c]

  @needs-functional-alias
  Scenario: An alias that is active for another user is removed
    When alice sends a private call to carol with:
      | functional-alias-URI | driver |
    Then the controlling function receives an INVITE
    And it has no functional-alias-URI [17a]

  Scenario: Each of a user's calls is authorised afresh
    When grace sends a private call to carol
    Then grace receives 403 with warning 144 [11c]
    When grace sends a private call to bob
    Then the controlling function receives an INVITE [19]
    When the controlling function answers 603
    Then grace receives 603 [other]
    When grace sends a private call to carol
    Then grace receives 403 with warning 144 [11c]

  Scenario: A call keeps nothing of the user's call before
    When alice sends a private call to bob with:
      | emergency-ind     | true      |
      | alert-ind         | false     |
      | Resource-Priority | emergency |
      | Priv-Answer-Mode  | Auto      |
    And the controlling function answers 480
    Then alice receives 480 [other]
    When alice sends a private call to carol with:
      | Resource-Priority | normal |
      | Answer-Mode       | Manual |
    Then the controlling function receives an INVITE [19]
    And its resource list is carol [6.3.2.1.3/7]
    And its emergency-ind is false or absent [6.3.2.1.3/8]
    And its Answer-Mode is Manual [16d]
    And its Resource-Priority is normal [18]

  Scenario: A caller who gives up cancels that call and no other
    When alice sends a private call to bob
    And the controlling function answers 180
    Then alice receives 180 [on-180.4]
    When carol sends a private call to dave
    And the controlling function answers 180 in the second call
    Then carol receives 180 [on-180.4]
    When alice cancels the INVITE
    Then the controlling function receives a CANCEL [24.281/6/cancel]
    And it belongs to the first call [24.281/6/cancel]
    When the controlling function answers 200 in the second call
    Then carol receives 200 [on-200.6]
