@24.281/15.2.1.1 @client @needs-ambient-viewing
Feature: The client starts ambient viewing on demand

  Scenario: A user without the right cannot ask to view another
    When grace asks to view bob
    Then grace's client tells of a refusal [remote-denied.inform]
    And no INVITE is sent [remote-denied.exit]

  Scenario: A user without the right cannot ask to be viewed
    When frank asks to be viewed by bob
    Then frank's client tells of a refusal [local-denied.inform]
    And no INVITE is sent [local-denied.exit]

  Scenario Outline: An absent right does not let <user> <act> another
    When <user> asks to <act> bob
    Then <user>'s client tells of a refusal [<step>.inform]
    And no INVITE is sent [<step>.exit]

    Examples:
      | user | act          | step          |
      | kim  | view         | remote-denied |
      | leo  | be viewed by | local-denied  |

  Scenario Outline: The right to one kind of viewing lets <user> <act> another
    When <user> asks to <act> bob
    Then the participating function receives an INVITE [15]

    Examples:
      | user  | act          |
      | frank | view         |
      | grace | be viewed by |
      | leo   | view         |
      | kim   | be viewed by |

  Scenario: The user views another
    When alice asks to view bob
    Then the participating function receives an INVITE [15]
    And its Request-URI is the participating function [1]
    And its P-Preferred-Identity is alice [2]
    And it offers both MCVideo feature tags [3]
    And it insists on the MCVideo feature tag [4]
    And it prefers the MCVideo service [5]
    And it insists on the MCVideo ICSI [6]
    And it has:
      | session-type            | ambient-viewing | [7]        |
      | ambient-viewing-type    | remote-init     | [8, 8b]    |
      | resource list           | bob             | [9]        |
      | SDP                     | present         | [11]       |
      | SDP/video               | present         | [11-video] |
      | SDP/mc_implicit_request | present         | [13]       |
      | Priv-Answer-Mode        | Auto            | [14]       |
    And it meets clause 15.2.1.1
    When the participating function answers 183
    Then alice's client shows "call progress" [on-183.2]
    When the participating function answers 200
    Then alice's client shows "call established" [on-200.2]
    And alice's viewing role is viewing [on-200.4b]
    And alice's viewing type is remote-init [on-200.5]

  Scenario: The user is viewed, and the client does not give it away
    When alice asks to be viewed by bob
    Then the participating function receives an INVITE [15]
    And it has:
      | session-type            | ambient-viewing | [7]     |
      | ambient-viewing-type    | local-init      | [8, 8a] |
      | resource list           | bob             | [9]     |
      | SDP/mc_implicit_request | present         | [12]    |
      | Priv-Answer-Mode        | Auto            | [14]    |
    When alice has seen all that the client showed
    And the participating function answers 200
    Then alice's client does not show "call established" [on-200.3]
    And alice's client does not show "success" [on-200.3]
    And alice's viewing role is viewed-to [on-200.4a]
    And alice's viewing type is local-init [on-200.5]

  Scenario: A null alert hides the progress from a user who views
    When alice asks to view bob
    Then the participating function receives an INVITE
    When alice has seen all that the client showed
    And the participating function answers 183 with:
      | Alert-Info | "<file:///dev/null>" |
    Then alice's client does not show "call progress" [on-183.1]

  Scenario: A null alert hides the progress from a user who is viewed
    When alice asks to be viewed by bob
    Then the participating function receives an INVITE
    When alice has seen all that the client showed
    And the participating function answers 183 with:
      | Alert-Info | "<file:///dev/null>" |
    Then alice's client does not show "call progress" [on-183.1]

  @needs-end-to-end-security
  Scenario: The user asks for end-to-end security
    When alice asks to view bob, with end-to-end security
    Then the participating function receives an INVITE
    And it carries a key [10e-sent]
    And it has an SDP/key-mgmt [10e-sdp]
    And it meets clause 15.2.1.1

  Scenario: The user views, is viewed and views again
    Given alice asks to view bob
    And the participating function answers 200
    And every call ends
    When alice asks to be viewed by carol
    Then the participating function receives an INVITE [15]
    And it has:
      | ambient-viewing-type    | local-init | [8a] |
      | resource list           | carol      | [9]  |
      | SDP/mc_implicit_request | present    | [12] |
      | Priv-Answer-Mode        | Auto       | [14] |
    When alice has seen all that the client showed
    And the participating function answers 200
    Then alice's client does not show "call established" [on-200.3]
    And alice's viewing role is viewed-to [on-200.4a]
    And alice's viewing type is local-init [on-200.5]
    When every call ends
    And alice asks to view carol
    Then the participating function receives an INVITE [15]
    And its ambient-viewing-type is remote-init [8b]
    When the participating function answers 200
    Then alice's client shows "call established" [on-200.2]
    And alice's viewing role is viewing [on-200.4b]
    And alice's viewing type is remote-init [on-200.5]

  Scenario: A viewing that is refused was never established
    When alice asks to view bob
    And the participating function answers 183
    And the participating function answers 480
    Then alice's client does not show "call established" [on-200.2]
    When alice asks to view bob
    Then the participating function receives an INVITE [15]

  @needs-end-to-end-security
  Scenario: Each secure viewing has a key of its own
    Given alice asks to view bob, with end-to-end security
    And the participating function answers 200
    And every call ends
    When alice asks to view bob, with end-to-end security
    Then the participating function receives an INVITE
    And it has an SDP/key-mgmt [10e-sdp]
    And no earlier call had its PCK [10b]
    And no earlier call had its PCK-ID [10c]
