@24.281/10.2.2.2.1 @client
Feature: The client starts a private call

  Scenario: A basic call
    When alice asks to call bob
    Then the participating function receives an INVITE [13]
    And its Request-URI is the participating function [1]
    And its P-Preferred-Identity is alice [2]
    And it offers both MCVideo feature tags [3]
    And it insists on the MCVideo feature tag [4]
    And it prefers the MCVideo service [5]
    And it insists on the MCVideo ICSI [6]
    And it has:
      | resource list | bob     | [7]       |
      | SDP           | present | [9]       |
      | SDP/video     | present | [9-video] |
      | session-type  | private | [11c-i]   |
    And it does not set call-to-functional-alias-ind [11c-ii]
    And it meets clause 10.2.2.2.1
    When the participating function answers 200
    Then the participating function receives an ACK [RFC3261/13/ack]

  Scenario: The user learns how the call goes
    When alice asks to call bob
    And the participating function answers 183
    Then alice's client shows "call progress" [on-183.1]
    And alice's client does not show "call established" [on-200.3]
    When the participating function answers 200
    Then alice's client shows "call established" [on-200.3]

  Scenario: The user forces an automatic answer
    When alice asks to call bob, forcing an automatic answer
    Then the participating function receives an INVITE
    And its Priv-Answer-Mode is Auto [11a]

  Scenario: The user asks for automatic commencement
    When alice asks to call bob, with automatic commencement
    Then the participating function receives an INVITE
    And its Answer-Mode is Auto [11b-i]

  Scenario: The user asks for manual commencement
    When alice asks to call bob, with manual commencement
    Then the participating function receives an INVITE
    And its Answer-Mode is Manual [11b-ii]
    And its Priv-Answer-Mode is absent or Manual [11a-unforced]

  Scenario: The user asks to transmit at once
    When alice asks to call bob, asking to transmit
    Then the participating function receives an INVITE
    And the rest applies only if it has an SDP/application
    And it has an SDP/mc_implicit_request [10]

  Scenario: The user asks for an application priority
    When alice asks to call bob, at priority 3
    Then the participating function receives an INVITE
    And its user-requested-priority is 3 [11c-iv]

  Scenario: The application priority 0 is a value like any other
    When alice asks to call bob, at priority 0
    Then the participating function receives an INVITE
    And its user-requested-priority is 0 [11c-iv]

  @needs-functional-alias
  Scenario: The user calls under a functional alias
    When alice asks to call bob, as the alias chief
    Then the participating function receives an INVITE
    And its functional-alias-URI is chief [11c-iii]

  @needs-functional-alias
  Scenario: A call to a functional alias is redirected to its holder
    When alice asks to call driver, with manual commencement
    Then the participating function receives an INVITE
    And its resource list is driver [7]
    And its call-to-functional-alias-ind is true [11c-ii]
    When the participating function answers 300 with:
      | Contact             | bob |
      | mcvideo-request-uri | bob |
    Then the participating function receives an INVITE [on-300]
    And it has:
      | Request-URI                  | the participating function | [on-300]   |
      | session-type                 | private                    | [on-300]   |
      | Answer-Mode                  | Manual                     | [on-300]   |
      | resource list                | bob                        | [on-300.1] |
      | call-to-functional-alias-ind | absent                     | [on-300.2] |
      | called-functional-alias-URI  | driver                     | [on-300.3] |
    When the participating function answers 200
    Then alice's client shows "call established" [on-200.3]

  Scenario: Each call has its own called user and commencement mode
    Given alice is in a call with bob, forcing an automatic answer
    When alice next calls carol, with manual commencement
    Then it has:
      | resource list    | carol            | [7]            |
      | Answer-Mode      | Manual           | [11b-ii]       |
      | Priv-Answer-Mode | absent or Manual | [11a-unforced] |
    And it meets clause 10.2.2.2.1
    When the participating function answers 486
    And alice next calls bob, with automatic commencement
    Then its resource list is bob [7]
    And its Answer-Mode is Auto [11b-i]
    When the participating function answers 200
    And alice next calls carol, forcing an automatic answer
    Then its Priv-Answer-Mode is Auto [11a]

  Scenario: A second call asks for another application priority, and to transmit
    Given alice is in a call with bob, at priority 3
    When alice next calls bob, at priority 7, asking to transmit
    Then its user-requested-priority is 7 [11c-iv]
    And the rest applies only if it has an SDP/application
    And it has an SDP/mc_implicit_request [10]

  Scenario: A private call follows a group call
    Given alice is in a call with fire-1
    When alice next calls bob
    Then its session-type is private [11c-i]
    And its resource list is bob [7]
    When the participating function answers 200
    Then alice's client shows "call established" [on-200.3]

  Scenario: A call that rings and is refused was never established
    When alice asks to call bob
    And the participating function answers 180
    And the participating function answers 486
    Then alice's client does not show "call established" [on-200.3]
    When alice asks to call bob
    Then the participating function receives an INVITE [13]

  Scenario: The user's own emergency with one user gives no priority with another
    Given alice is in a call with bob, as an emergency
    Then alice's states for carol are:
      | MVEPC | capable      | [12-otherwise] |
      | MVEPP | no-emergency | [12-otherwise] |
    When every call ends
    And alice asks to clear the emergency state
    And alice next calls carol
    Then it is an ordinary call [12-otherwise]

  Scenario: Another user's emergency gives no priority to a second call
    Given alice is in a call with bob
    And the participating function sends a re-INVITE in the dialog with:
      | mcvideo-calling-user-id | bob       |
      | emergency-ind           | true      |
      | alert-ind               | false     |
      | Resource-Priority       | emergency |
    And the participating function receives 200
    When alice also calls carol
    Then it is an ordinary call [12-otherwise]
    When the participating function answers 486
    Then alice's MVEPP for bob is in-progress [4.6.2/states.5-state]

  @needs-functional-alias
  Scenario: A second call is under another alias, and to a user
    Given alice asks to call driver, as the alias chief
    And the participating function answers 480
    When alice next calls carol, as the alias deputy
    Then its functional-alias-URI is deputy [11c-iii]
    And it does not set call-to-functional-alias-ind [11c-ii]

  @needs-functional-alias
  Scenario: A redirected call keeps all that the user asked for
    When alice asks to call driver, forcing an automatic answer, as the alias chief, at priority 3, asking to transmit
    And the participating function answers 300 with:
      | Contact             | bob |
      | mcvideo-request-uri | bob |
    Then the participating function receives an INVITE [on-300]
    And it has:
      | Priv-Answer-Mode        | Auto  | [on-300] |
      | functional-alias-URI    | chief | [on-300] |
      | user-requested-priority | 3     | [on-300] |
    And it meets clause 10.2.2.2.1 [on-300]
    And alice's client does not show "call established" [on-200.3]
    And the rest applies only if it has an SDP/application
    And it has an SDP/mc_implicit_request [on-300]

  @needs-functional-alias
  Scenario: A redirected emergency call is still one
    When alice asks to call driver, as an emergency
    And the participating function answers 300 with:
      | Contact             | bob |
      | mcvideo-request-uri | bob |
    Then the participating function receives an INVITE [on-300]
    And its emergency-ind is true [on-300]
    And it is at emergency priority [12]
    When the participating function answers 200
    Then alice's MVEPC for bob is granted [on-200.2]

  @needs-functional-alias
  Scenario: A second redirection names another alias and holder
    Given alice asks to call driver
    And the participating function answers 300 with:
      | Contact             | bob |
      | mcvideo-request-uri | bob |
    And the participating function receives an INVITE
    And the participating function answers 200
    When alice next calls medic
    Then its resource list is medic [7]
    And its call-to-functional-alias-ind is true [11c-ii]
    When the participating function answers 300 with:
      | Contact             | carol |
      | mcvideo-request-uri | carol |
    Then the participating function receives an INVITE [on-300]
    And it has:
      | resource list                | carol  | [on-300.1] |
      | call-to-functional-alias-ind | absent | [on-300.2] |
      | called-functional-alias-URI  | medic  | [on-300.3] |

  @needs-end-to-end-security
  Scenario: The user asks for end-to-end security
    When alice asks to call bob, with end-to-end security
    Then the participating function receives an INVITE
    And it carries a key [8e-sent]
    And it has an SDP/key-mgmt [8e-sdp]
    And it meets clause 10.2.2.2.1

  @needs-end-to-end-security
  Scenario: Each secure call has a key of its own
    Given alice is in a call with bob, with end-to-end security
    When alice next calls bob, with end-to-end security
    Then it carries a key [8e-sent]
    And it has an SDP/key-mgmt [8e-sdp]
    And no earlier call had its PCK [8b]
    And no earlier call had its PCK-ID [8c]
    When the participating function answers 200
    And alice next calls carol, with end-to-end security
    Then it carries a key [8e-sent]
    And it has an SDP/key-mgmt [8e-sdp]
    And no earlier call had its PCK-ID [8c]
    And it meets clause 10.2.2.2.1

  @needs-end-to-end-security @needs-functional-alias
  Scenario: A redirected secure call has a key for the holder
    When alice asks to call driver, with end-to-end security
    And the participating function answers 300 with:
      | Contact             | bob |
      | mcvideo-request-uri | bob |
    Then the participating function receives an INVITE [on-300]
    And it carries a key [8e-sent]
    And it has an SDP/key-mgmt [8e-sdp]
    And it meets clause 10.2.2.2.1

  Rule: The call is an emergency with an alert

    Background:
      When alice asks to call bob, as an emergency, with an alert
      Then the participating function receives an INVITE

    Scenario: The emergency call is accepted
      Then its Resource-Priority is emergency [12]
      When the participating function answers 200
      Then alice's MVEPC for bob is granted [on-200.2]
      And alice's MVEPP for bob is in-progress [on-200.2]
      And alice's MVPEA for bob is initiated [on-200.2]

    Scenario Outline: The emergency call is refused with <status>
      When the participating function answers <status>
      Then the participating function receives an ACK [RFC3261/13/ack]
      And alice's MVEPC for bob is capable [on-failure]
      And alice's MVEPP for bob is no-emergency [on-failure]
      And alice's MVPEA for bob is no-alert [on-failure]
      When alice asks to clear the emergency state
      And alice next calls bob
      Then it is an ordinary call [on-failure]

      Examples:
        | status |
        | 403    |
        | 480    |
        | 486    |
        | 500    |
        | 603    |

    Scenario Outline: After warning 149, an INFO with <indicator> decides the alert
      When the participating function answers 200 with warning 149
      Then alice's MVPEA for bob is confirm-pending [on-200.2]
      When the participating function sends an INFO in the dialog with:
        | emergency-ind | true        |
        | alert-ind     | <indicator> |
      Then alice's MVPEA for bob is <state> [on-info]

      Examples:
        | indicator | state     |
        | true      | initiated |
        | false     | no-alert  |
