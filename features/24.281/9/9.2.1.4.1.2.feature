@24.281/9.2.1.4.1.2 @controlling @needs-regroup
Feature: The controlling function invites a non-controlling function
  The temporary group regroup has two local users, alice and ivan, and the constituent group partner. It takes
  four participants.

  Background:
    When alice sends a group call to regroup

  Scenario: The constituent group is invited through its function
    Then the non-controlling function receives an INVITE [8]
    And it has:
      | Contact;+g.3gpp.mcvideo         | present                                       | [1]       |
      | Contact;+g.3gpp.icsi-ref        | the MCVideo ICSI                              | [1]       |
      | Accept-Contact;+g.3gpp.mcvideo  | present                                       | [1]       |
      | Accept-Contact;+g.3gpp.icsi-ref | the MCVideo ICSI                              | [1]       |
      | P-Asserted-Service              | the MCVideo ICSI                              | [1]       |
      | Supported                       | including timer                               | [1]       |
      | session-type                    | prearranged                                   | [1]       |
      | Contact;isfocus                 | present                                       | [1-focus] |
      | Request-URI                     | the non-controlling function                  | [2]       |
      | P-Asserted-Identity             | the controlling function                      | [3]       |
      | mcvideo-request-uri             | partner                                       | [4a]      |
      | mcvideo-calling-group-id        | regroup                                       | [4b]      |
      | Recv-Info                       | including g.3gpp.mcvideo-transmission-request | [5]       |
      | SDP                             | copied                                        | [7]       |
    When the non-controlling function answers 200
    Then the non-controlling function receives an ACK [RFC3261/13/ack]
    And the non-controlling function receives no INVITE [8]

  @needs-multicast-keys
  Scenario: The group's multicast key is addressed anew
    Then the non-controlling function receives an INVITE
    And it has a MKFC-GKTPs [6a-ii]
    And it has a mcvideo-info/mcvideo-Params/MKFC-GKTPs/GKTP [6a-ii]
    And it meets clause 9.2.1.4.1.2

  Scenario: The members that the function hands over are invited
    Given the non-controlling function receives an INVITE
    When the non-controlling function hands over bob and carol
    Then if local policy invites any of bob and carol, it invites 2 to 2 of them [on-403.2]
    And its mcvideo-calling-user-id is alice [1-caller]
    And its mcvideo-calling-group-id is regroup or partner [on-403.2]

  Scenario: A member who is not handed over is not invited
    Given the non-controlling function receives an INVITE
    When the non-controlling function hands over carol
    Then if local policy invites any of bob and carol, it invites 1 to 1 of them [on-403.2]
    And its mcvideo-request-uri is carol [on-403.2]
    And carol receives no INVITE [on-403.2]

  Scenario: A function that turned down one call is invited to another user's
    Given the non-controlling function receives an INVITE
    And the non-controlling function answers 480
    And ivan answers 480
    And alice receives 4xx or 6xx
    When ivan sends a group call to regroup
    Then the non-controlling function receives an INVITE [8]
    And it has:
      | mcvideo-calling-user-id  | ivan    | [1-caller] |
      | mcvideo-request-uri      | partner | [4a]       |
      | mcvideo-calling-group-id | regroup | [4b]       |

  # The limit may count the two local users, or only those from the list.
  Scenario: More members are handed over than the group takes
    Given the non-controlling function receives an INVITE
    When the non-controlling function hands over bob and carol and dave and erin and frank
    Then if local policy invites any of bob and carol and dave and erin and frank, it invites 2 to 4 of them [on-403.1]

  Scenario Outline: A refusal without <field> hands nobody over
    Given the non-controlling function receives an INVITE
    When the non-controlling function hands over bob and carol with:
      | <field> | absent |
    Then bob receives no INVITE [on-403]
    And carol receives no INVITE [on-403]

    Examples:
      | field              |
      | Warning            |
      | P-Refused-URI-List |

  Scenario: A refusal with another warning hands nobody over
    Given the non-controlling function receives an INVITE
    When the non-controlling function hands over bob and carol with:
      | Warning | 100 |
    Then bob receives no INVITE [on-403]
    And carol receives no INVITE [on-403]

  Scenario: An invited user has subscribed to the conference state when the function accepts
    Given the non-controlling function receives an INVITE
    And ivan receives an INVITE
    And its Contact becomes the remembered session
    And ivan answers 200
    And ivan sends a plain SUBSCRIBE to regroup with:
      | Request-URI | the remembered session          |
      | Event       | conference                      |
      | Accept      | application/conference-info+xml |
    And ivan receives 2xx
    When the non-controlling function answers the INVITE with 200
    Then the non-controlling function receives a SUBSCRIBE [on-200.2]
    And its Event is conference [on-200.2]
