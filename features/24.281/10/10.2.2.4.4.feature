@24.281/10.2.2.4.4
Feature: The controlling function cancels the emergency of a private call

  @controlling
  Rule: Cancellations

    @server
    Scenario Outline: <case>
      Given alice is in a call with bob, as an emergency, with an alert
      When <user> sends a re-INVITE in the dialog with:
        | emergency-ind     | false   |
        | alert-ind         | <alert> |
        | originated-by     | <owner> |
        | Resource-Priority | normal  |
      # One that came back would cross the user's own, and the 491 that follows would prove nothing.
      Then <user> receives no re-INVITE [6]
      And <other> receives a re-INVITE [2, 3a, 4, 6]
      And it has:
        | emergency-ind     | false       | [6-cancellation] |
        | alert-ind         | <passed on> | [6-cancellation] |
        | alert-ind         | <alert>     | [6-content]      |
        | originated-by     | <owner>     | [6-content]      |
        | Resource-Priority | normal      | [6-content]      |
        | SDP               | present     | [6-cancellation] |
      And it is at normal priority [6-cancellation]
      When <other> answers 200
      Then <user> receives 200 [on-200.1, on-200.5]
      And its SDP answers the offer [on-200.2]
      And its warnings do not include 149 [on-200.3]
      And <other> receives an ACK [RFC3261/13/ack]

      Examples:
        | case                                           | user  | other | alert  | owner  | passed on      |
        | The caller cancels the emergency alone         | alice | bob   | absent | absent | true or absent |
        | The caller cancels the emergency and the alert | alice | bob   | false  | absent | false          |
        | The called user cancels both                   | bob   | alice | false  | alice  | false          |

    Scenario: After a cancellation, the two users' calls may not have the emergency priority
      Given alice is in a call with bob, as an emergency
      When alice sends a re-INVITE in the dialog with:
        | emergency-ind     | false  |
        | Resource-Priority | normal |
      And bob answers 200
      Then alice receives 200
      When alice sends a private call to bob with:
        | Resource-Priority | emergency |
      Then alice receives 403 [5a]

    Scenario: The called user ends one of the caller's two emergencies, and the other stands
      Given carol is in a call with bob, as an emergency
      And carol is in a call with alice, as an emergency
      When bob sends a re-INVITE in the dialog with:
        | emergency-ind     | false  |
        | Resource-Priority | normal |
      Then carol receives a re-INVITE [6]
      When carol answers 200
      Then bob receives 200 [on-200.5]
      And no other re-INVITE is sent [6]
      When carol sends a private call to bob with:
        | Resource-Priority | emergency |
      Then carol receives 403 [5a]
      When bob sends a private call to carol with:
        | Resource-Priority | emergency |
      Then bob receives 403 [5a]
      When carol sends a private call to alice with:
        | Resource-Priority | emergency |
      Then alice receives an INVITE [5a]

    Scenario: The caller ends one of her two emergencies, and the other stands
      Given alice is in a call with carol, as an emergency
      And alice is in a call with bob, as an emergency
      When alice sends a re-INVITE in the second call with:
        | emergency-ind     | false  |
        | Resource-Priority | normal |
      And bob answers 200
      Then alice receives 200
      When alice sends a private call to carol with:
        | Resource-Priority | emergency |
      Then carol receives an INVITE [5a]

    @server
    Scenario: An offer with no acceptable stream is refused
      Given alice is in a call with bob, as an emergency
      When alice sends a re-INVITE in the dialog with:
        | emergency-ind   | false     |
        | SDP/audio       | X-UNKNOWN |
        | SDP/video       | X-UNKNOWN |
        | SDP/application | disabled  |
      Then alice receives 488 [1]
      And no re-INVITE is sent [1]

    Scenario: One acceptable stream is enough
      Given alice is in a call with bob, as an emergency
      When alice sends a re-INVITE in the dialog with:
        | emergency-ind     | false     |
        | Resource-Priority | normal    |
        | SDP/audio         | X-UNKNOWN |
      Then bob receives a re-INVITE [1]

    @server
    Scenario: A cancellation may not speak of imminent peril
      Given alice is in a call with bob, as an emergency
      When alice sends a re-INVITE in the dialog with:
        | emergency-ind     | false |
        | imminentperil-ind | false |
      Then alice receives 403 with warning 150 [2]
      And no re-INVITE is sent [2]

    Scenario: A user without the right cannot cancel, and the emergency stands
      Given heidi is in a call with bob, as an emergency
      When heidi sends a re-INVITE in the dialog with:
        | emergency-ind     | false  |
        | Resource-Priority | normal |
      Then heidi receives 403 [3a]
      And its emergency-ind is true [3b]
      And no re-INVITE is sent [3d]
      When heidi sends a private call to bob with:
        | Resource-Priority | emergency |
      Then bob receives an INVITE [3d]

    Scenario: The right to cancel an alert is no right to cancel the emergency
      Given heidi is in a call with bob, as an emergency, with an alert
      When heidi sends a re-INVITE in the dialog with:
        | emergency-ind     | false  |
        | alert-ind         | false  |
        | Resource-Priority | normal |
      Then heidi receives 403 [3a]
      And its emergency-ind is true [3b]
      And no re-INVITE is sent [3d]

    @server
    Scenario: An absent right to cancel is not granted, whatever else the user may cancel
      Given bob is in a call with kim, as an emergency
      When kim sends a re-INVITE in the dialog with:
        | emergency-ind     | false  |
        | Resource-Priority | normal |
      Then kim receives 403 [3a]
      And its emergency-ind is true [3b]
      And no re-INVITE is sent [3d]

    Scenario: A user who may begin neither cancels both the emergency and the alert
      Given bob is in a call with leo, as an emergency, with an alert
      And everyone accepts every request
      When leo sends a re-INVITE in the dialog with:
        | alert-ind         | false  |
        | originated-by     | bob    |
        | emergency-ind     | false  |
        | Resource-Priority | normal |
      Then leo receives 200 [3a]
      And its warnings do not include 149 [on-200.3]

    Scenario: An absent right to cancel an alert is not granted
      Given bob is in a call with nina, as an emergency, with an alert
      And everyone accepts every request
      When nina sends a re-INVITE in the dialog with:
        | alert-ind         | false  |
        | originated-by     | bob    |
        | emergency-ind     | false  |
        | Resource-Priority | normal |
      Then nina receives 200 [3a]
      And its Warning is 149 [on-200.3]

    @server
    Scenario: A user with neither right is told that both the emergency and the alert stand
      Given alice is in a call with frank, as an emergency, with an alert
      When frank sends a re-INVITE in the dialog with:
        | emergency-ind     | false  |
        | alert-ind         | false  |
        | originated-by     | alice  |
        | Resource-Priority | normal |
      Then frank receives 403 [3a]
      And its emergency-ind is true [3b]
      And its alert-ind is true [3c]
      And no re-INVITE is sent [3d]

    Scenario: A cancellation may not have the emergency priority
      Given alice is in a call with bob, as an emergency
      When alice sends a re-INVITE in the dialog with:
        | emergency-ind     | false     |
        | Resource-Priority | emergency |
      Then alice receives 403 [4]
      And no re-INVITE is sent [4]

    Scenario: Of two grounds for refusal, the earlier step decides
      Given heidi is in a call with bob, as an emergency
      When heidi sends a re-INVITE in the dialog with:
        | emergency-ind     | false     |
        | Resource-Priority | emergency |
      Then heidi receives 403 [3a]
      And its emergency-ind is true [3b]
      When heidi sends a re-INVITE in the dialog with:
        | emergency-ind     | false |
        | imminentperil-ind | false |
      Then heidi receives 403 with warning 150 [2]
      When heidi sends a re-INVITE in the dialog with:
        | emergency-ind     | false     |
        | imminentperil-ind | false     |
        | SDP/audio         | X-UNKNOWN |
        | SDP/video         | X-UNKNOWN |
        | SDP/application   | disabled  |
      Then heidi receives 488 [1]

    Scenario: The emergency outlasts cancellations that are refused for their form, and the next one ends it
      Given alice is in a call with bob, as an emergency
      And alice sends a re-INVITE in the dialog with:
        | emergency-ind     | false     |
        | Resource-Priority | emergency |
      And alice receives 403
      And alice sends a re-INVITE in the dialog with:
        | emergency-ind     | false |
        | imminentperil-ind | false |
      And alice receives 403
      And alice sends a re-INVITE in the dialog with:
        | emergency-ind   | false     |
        | SDP/audio       | X-UNKNOWN |
        | SDP/video       | X-UNKNOWN |
        | SDP/application | disabled  |
      And alice receives 488
      When alice sends a private call to bob with:
        | Resource-Priority | emergency |
      Then bob receives an INVITE [5a]
      When bob answers 486
      And alice receives 486
      And alice sends a re-INVITE in the dialog with:
        | emergency-ind     | false  |
        | Resource-Priority | normal |
      Then bob receives a re-INVITE [6]

    @server
    Scenario: The called user cancels the emergency of a user who may not
      Given frank is in a call with bob, as an emergency
      When bob sends a re-INVITE in the dialog with:
        | emergency-ind     | false  |
        | Resource-Priority | normal |
      Then frank receives a re-INVITE [3a, 6]
      When frank answers 200
      Then bob receives 200 [on-200.5]

    Scenario: The emergency is cancelled and the alert is not
      Given grace is in a call with bob, as an emergency, with an alert
      When grace sends a re-INVITE in the dialog with:
        | emergency-ind     | false  |
        | alert-ind         | false  |
        | Resource-Priority | normal |
      And grace holds back the ACK
      Then bob receives a re-INVITE [6]
      And it does not have alert-ind false [6-cancellation]
      When bob answers 200
      Then grace receives 200 with warning 149 [on-200.3]
      And grace receives no INFO [on-ack]
      When grace sends the ACK
      Then grace receives an INFO [on-ack]
      And its Info-Package is g.3gpp.mcvideo-info [on-ack-content]
      And its alert-ind is true [on-ack-alert]

    Scenario: The other user is not told that their alert was cancelled when it was not
      Given alice is in a call with grace, as an emergency, with an alert
      When grace sends a re-INVITE in the dialog with:
        | emergency-ind     | false  |
        | alert-ind         | false  |
        | originated-by     | alice  |
        | Resource-Priority | normal |
      Then alice receives a re-INVITE [6]
      And it does not have alert-ind false [6-cancellation]
      And it has no originated-by [6-content]
      When alice answers 200
      Then grace receives 200 with warning 149 [on-200.3]
      And grace receives an INFO [on-ack]
      And no other INFO is sent [on-ack]

    @server
    Scenario: A user who may not cancel an alert gets no warning for leaving it alone
      Given grace is in a call with bob, as an emergency, with an alert
      When grace sends a re-INVITE in the dialog with:
        | emergency-ind     | false  |
        | Resource-Priority | normal |
      And bob answers 200
      Then grace receives 200 [3a]
      And its warnings do not include 149 [on-200.3]

    Scenario: The other user's refusal is passed back with its body
      Given alice is in a call with bob, as an emergency
      When alice sends a re-INVITE in the dialog with:
        | emergency-ind     | false  |
        | Resource-Priority | normal |
      And bob answers 486 with:
        | mcvideo-called-party-id | bob |
      Then alice receives 486 [other]
      And its mcvideo-info is copied [other]

  @server
  Rule: Through a participating function, whose part in this is not at hand

    Scenario: A client's cancellation may not have the emergency priority
      Given alice is in a call with bob, as an emergency
      And everyone accepts every request
      When alice sends a re-INVITE in the dialog with:
        | emergency-ind     | false     |
        | Resource-Priority | emergency |
      Then alice receives 403 [through-server]

    Scenario: The client learns that its alert was not cancelled
      Given grace is in a call with bob, as an emergency, with an alert
      When grace sends a re-INVITE in the dialog with:
        | emergency-ind     | false  |
        | alert-ind         | false  |
        | Resource-Priority | normal |
      And bob answers 200
      Then grace receives 200 with warning 149 [through-server]
      And grace receives an INFO [through-server]
      And its alert-ind is true [through-server]

    Scenario: A client gains no right by naming another user
      Given alice is in a call with frank, as an emergency
      When frank sends a re-INVITE in the dialog with:
        | mcvideo-calling-user-id | alice  |
        | emergency-ind           | false  |
        | Resource-Priority       | normal |
      Then frank receives 4xx or 6xx [3a]
      And no re-INVITE is sent [3d]
