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
      | resource list | bob     | [7]         |
      | SDP           | present | [9]         |
      | SDP/video     | present | [9-streams] |
      | session-type  | private | [11c-i]     |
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

      Examples:
        | status |
        | 403    |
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

  @needs-end-to-end-security
  Scenario: The user asks for end-to-end security
    When alice asks to call bob, with end-to-end security
    Then the participating function receives an INVITE
    And it has an SDP/key-mgmt [8e-sdp]
    And it meets clause 10.2.2.2.1
