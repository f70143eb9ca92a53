@24.281/9.2.1.5 @non-controlling @needs-regroup
Feature: The non-controlling function runs its group's part of a call
  The function serves partner, whose members are bob and carol. It may leave the inviting to the controlling function.

  Rule: The controlling function calls

    Background:
      Given the controlling function sends a group call to partner and regroup with:
        | mcvideo-calling-user-id | alice                               |
        | Recv-Info               | g.3gpp.mcvideo-transmission-request |
      And if local policy invites any of bob and carol, it invites 2 to 2 of them [invite]

    Scenario: The members are invited, and released with the call
      Then it has:
        | mcvideo-request-uri      | the recipient      | [names] |
        | mcvideo-calling-user-id  | alice              | [names] |
        | mcvideo-calling-group-id | regroup or partner | [group] |
        | Contact;isfocus          | present            | [focus] |
      And no other INVITE is sent [invite]
      When the other invited members answer 200
      And the controlling function receives 2xx
      And the controlling function sends a BYE in the dialog
      Then every affiliated member of partner but alice receives a BYE [release]

    Scenario: One member leaves, and the other stays
      Given the other invited members answer 200
      And the controlling function receives 2xx
      When bob sends a BYE in the dialog
      And bob receives 200
      Then no BYE is sent [leave]

    Scenario: The priority changes while a member is still being invited
      Given carol answers 183
      And bob answers 200
      And the controlling function receives 2xx
      When the controlling function sends a re-INVITE in the dialog with:
        | emergency-ind           | true      |
        | alert-ind               | false     |
        | Resource-Priority       | emergency |
        | mcvideo-request-uri     | partner   |
        | mcvideo-calling-user-id | alice     |
      Then bob receives a re-INVITE [change]
      And the rest applies only if it came
      And its emergency-ind is true [change]
      When bob answers 200
      And carol answers the INVITE with 200
      Then carol receives a re-INVITE [change]
      And its emergency-ind is true [change]

    Scenario: A member's upgrade is for the controlling function to decide
      Given the other invited members answer 200
      And the controlling function receives 2xx
      When bob sends a re-INVITE in the dialog with:
        | emergency-ind       | true      |
        | alert-ind           | false     |
        | Resource-Priority   | emergency |
        | mcvideo-request-uri | partner   |
      Then the controlling function receives a re-INVITE [upgrade]
      And the rest applies only if it came
      And it has:
        | emergency-ind           | true | [upgrade] |
        | mcvideo-calling-user-id | bob  | [upgrade] |
      When the controlling function answers 403
      Then bob receives 4xx or 6xx [upgrade-refused]
      And no request says that emergency-ind is true [upgrade-refused]

  Rule: Other calls

    Scenario: The controlling function's call is an emergency
      Given everyone accepts every request
      When the controlling function sends a group call to partner and regroup with:
        | emergency-ind           | true                                |
        | alert-ind               | false                               |
        | Resource-Priority       | emergency                           |
        | mcvideo-calling-user-id | alice                               |
        | Recv-Info               | g.3gpp.mcvideo-transmission-request |
      And the controlling function is accepted or is handed the members
      And the rest applies only if the controlling function has been accepted
      Then every affiliated member of partner but alice receives an INVITE [invite]
      And it has:
        | emergency-ind     | true      | [indicators] |
        | Resource-Priority | emergency | [priority]   |

    Scenario: A member calls the group, and leaves before the other has answered
      When bob sends a group call to partner
      Then if local policy invites any of bob and carol, it invites 1 to 1 of them [invite]
      And it has:
        | mcvideo-request-uri      | carol              | [names] |
        | mcvideo-calling-user-id  | bob                | [names] |
        | mcvideo-calling-group-id | partner or regroup | [group] |
      When carol answers 183
      And the rest applies only if bob has been accepted
      And bob sends a BYE in the dialog
      Then carol receives a CANCEL [deserted]
