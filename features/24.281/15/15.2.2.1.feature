@24.281/15.2.2.1 @client @needs-ambient-viewing @needs-pre-established-session
Feature: The client starts ambient viewing over a pre-established session

  Scenario: A user without the right cannot ask to view another
    Given grace has a pre-established session
    When grace asks to view bob, over the pre-established session
    Then grace's client tells of a refusal [remote-denied.inform]
    And no REFER is sent [remote-denied.exit]

  Scenario: A user without the right cannot ask to be viewed
    Given frank has a pre-established session
    When frank asks to be viewed by bob, over the pre-established session
    Then frank's client tells of a refusal [local-denied.inform]
    And no REFER is sent [local-denied.exit]

  Scenario Outline: An absent right does not let <user> <act> another
    Given <user> has a pre-established session
    When <user> asks to <act> bob, over the pre-established session
    Then <user>'s client tells of a refusal [<step>.inform]
    And no REFER is sent [<step>.exit]

    Examples:
      | user | act          | step          |
      | kim  | view         | remote-denied |
      | leo  | be viewed by | local-denied  |

  Scenario Outline: The right to one kind of viewing lets <user> <act> another
    Given <user> has a pre-established session
    When <user> asks to <act> bob, over the pre-established session
    Then the participating function receives a REFER [refer]

    Examples:
      | user  | act          |
      | frank | view         |
      | grace | be viewed by |
      | leo   | view         |
      | kim   | be viewed by |

  Rule: The user has both rights

    Background:
      Given alice has a pre-established session
      And alice's viewing role has been noted
      And alice's viewing type has been noted

    Scenario: The user views another
      When alice asks to view bob, over the pre-established session
      Then the participating function receives a REFER [refer]
      And it has no To;tag [refer]
      And it goes to the pre-established session or its service [1]
      And it goes to the pre-established session [1-contact]
      And it has:
        | Refer-Sub            | false                    | [2] |
        | Supported            | including norefersub     | [3] |
        | Require              | including multiple-refer | [4] |
        | P-Preferred-Identity | alice                    | [5] |
      And it prefers the MCVideo service [6]
      And it targets the dialog of the pre-established session [9]
      And it points to a resource list [7]
      And its resource list is bob [8]
      And it meets clause 15.2.2.1 [refer]
      And it refers to a request [8]
      And it has:
        | session-type         | ambient-viewing | [8a-i]            |
        | ambient-viewing-type | remote-init     | [8a-type, 8a-iii] |
        | Priv-Answer-Mode     | Auto            | [8b]              |
      And it makes an implicit request to transmit [8e]
      When the participating function answers 200
      Then alice has cached no viewing role but viewing [on-media.3b]
      And alice has cached no viewing type but remote-init [on-media.4]

    Scenario: The user is viewed, and the client does not give it away
      When alice asks to be viewed by bob, over the pre-established session
      Then the participating function receives a REFER [refer]
      And its resource list is bob [8]
      And it refers to a request [8]
      And it has:
        | session-type         | ambient-viewing | [8a-i]           |
        | ambient-viewing-type | local-init      | [8a-type, 8a-ii] |
        | Priv-Answer-Mode     | Auto            | [8b]             |
      And it makes an implicit request to transmit [8d]
      When alice has seen all that the client showed
      And the participating function answers 200
      Then alice's client does not show "call established" [on-media.1]
      And alice's client does not show "call progress" [on-2xx.2]
      And alice has cached no viewing role but viewed-to [on-media.3a]
      And alice has cached no viewing type but local-init [on-media.4]

    @needs-end-to-end-security
    Scenario: End-to-end security needs the SDP again
      When alice asks to view bob, over the pre-established session, with end-to-end security
      Then the participating function receives a REFER
      And it refers to a request
      And it has an SDP [8c]
      And it has an SDP/video [8c-streams]
      And it carries a key [security.5-sent]
      And it has an SDP/key-mgmt [security.5-sdp]
      And it meets clause 15.2.2.1

    Scenario: After a refusal, the session carries a request of the other kind to another user
      Given alice asks to view bob, over the pre-established session
      And the participating function answers 403
      When alice asks to be viewed by carol, over the pre-established session
      Then the participating function receives a REFER [refer]
      And it goes to the pre-established session or its service [1]
      And it targets the dialog of the pre-established session [9]
      And it points to a resource list [7]
      And its resource list is carol [8]
      And it refers to a request [8]
      And its ambient-viewing-type is local-init [8a-ii]
      And its Priv-Answer-Mode is Auto [8b]

    @needs-end-to-end-security
    Scenario: Each secure viewing has a key of its own
      Given alice asks to view bob, over the pre-established session, with end-to-end security
      And the participating function answers 480
      When alice asks to view bob, over the pre-established session, with end-to-end security
      Then the participating function receives a REFER
      And it refers to a request
      And it has an SDP/key-mgmt [security.5-sdp]
      And no earlier call had its PCK [security.2]
      And no earlier call had its PCK-ID [security.3]
