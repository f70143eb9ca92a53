@24.281/10.2.2.4.3
Feature: The controlling function upgrades a private call to an emergency

  @controlling
  Rule: Upgrades

    @server
    Scenario Outline: The <side> upgrades the call <case>
      Given alice is in a call with bob
      When <user> sends a re-INVITE in the dialog with:
        | emergency-ind     | true      |
        | alert-ind         | <alert>   |
        | Resource-Priority | emergency |
      # One that came back would cross the user's own, and the 491 that follows would prove nothing.
      Then <user> receives no re-INVITE [6]
      And <other> receives a re-INVITE [2, 3a, 4, 6]
      And it has:
        | emergency-ind     | true        | [6-upgrade] |
        | alert-ind         | <passed on> | [6-upgrade] |
        | alert-ind         | <alert>     | [6-content] |
        | Resource-Priority | emergency   | [6-content] |
        | SDP               | present     | [6-upgrade] |
      When <other> answers 200
      Then <user> receives 200 [on-200.1, on-200.5]
      And its SDP answers the offer [on-200.2]
      And its SDP/video is present [on-200.2]
      And its warnings do not include 149 [on-200.3]
      And <other> receives an ACK [RFC3261/13/ack]

      Examples:
        | side        | case          | user  | other | alert | passed on       |
        | caller      | with an alert | alice | bob   | true  | true            |
        | called user | with no alert | bob   | alice | false | false or absent |

    Scenario: After an upgrade, the two users' calls may have the emergency priority
      Given bob is in a call with dave
      When bob sends a re-INVITE in the dialog with:
        | emergency-ind     | true      |
        | alert-ind         | false     |
        | Resource-Priority | emergency |
      And dave answers 200
      Then bob receives 200
      When bob sends a private call to dave with:
        | Resource-Priority | emergency |
      Then dave receives an INVITE [5a]

    @server
    Scenario: A call is upgraded again after a cancellation, and then by the other user too
      Given alice is in a call with bob
      And everyone accepts every request
      And alice sends a re-INVITE in the dialog with:
        | emergency-ind     | true      |
        | alert-ind         | false     |
        | Resource-Priority | emergency |
      And alice receives 200
      And alice sends a re-INVITE in the dialog with:
        | emergency-ind     | false  |
        | Resource-Priority | normal |
      And alice receives 200
      When alice sends a re-INVITE in the dialog with:
        | emergency-ind     | true      |
        | alert-ind         | false     |
        | Resource-Priority | emergency |
      Then bob receives a re-INVITE [6]
      And its emergency-ind is true [6-upgrade]
      And alice receives 200 [on-200.5]
      When bob sends a re-INVITE in the dialog with:
        | emergency-ind     | true      |
        | alert-ind         | true      |
        | location          | present   |
        | Resource-Priority | emergency |
      Then alice receives a re-INVITE [6]
      And its alert-ind is true [6-upgrade]
      And bob receives 200 [on-200.5]

    Scenario: The earlier of a user's two calls is upgraded, and the later is not
      Given everyone accepts every request
      And alice sends a private call to bob
      And bob receives an INVITE
      And its Call-ID becomes the remembered call
      And alice receives 200
      And mallory is in a call with bob
      When alice sends a re-INVITE in the dialog with:
        | emergency-ind     | true      |
        | alert-ind         | false     |
        | Resource-Priority | emergency |
      Then bob receives a re-INVITE [6]
      And its Call-ID is the remembered call [6]
      And alice receives 200 [on-200.5]
      And no other re-INVITE is sent [6]
      When mallory sends a private call to bob with:
        | Resource-Priority | emergency |
      Then mallory receives 403 [5a]

    Scenario: An upgrade needs no Resource-Priority
      Given alice is in a call with bob
      When alice sends a re-INVITE in the dialog with:
        | emergency-ind | true  |
        | alert-ind     | false |
      Then bob receives a re-INVITE [4, 6]

    @server
    Scenario: An offer with no acceptable stream is refused
      Given alice is in a call with bob
      When alice sends a re-INVITE in the dialog with:
        | emergency-ind   | true      |
        | alert-ind       | false     |
        | SDP/audio       | X-UNKNOWN |
        | SDP/video       | X-UNKNOWN |
        | SDP/application | disabled  |
      Then alice receives 488 [1]
      And no re-INVITE is sent [1]

    Scenario: One acceptable stream is enough
      Given alice is in a call with bob
      When alice sends a re-INVITE in the dialog with:
        | emergency-ind     | true      |
        | alert-ind         | false     |
        | Resource-Priority | emergency |
        | SDP/audio         | X-UNKNOWN |
      Then bob receives a re-INVITE [1]

    @server
    Scenario: An upgrade must say whether it raises an alert
      Given alice is in a call with bob
      When alice sends a re-INVITE in the dialog with:
        | emergency-ind | true |
      Then alice receives 403 with warning 150 [2]
      And no re-INVITE is sent [2]

    Scenario: A user without the right cannot upgrade
      Given erin is in a call with bob
      When erin sends a re-INVITE in the dialog with:
        | emergency-ind     | true      |
        | alert-ind         | false     |
        | Resource-Priority | emergency |
      Then erin receives 403 [3a, 4]
      And it does not have emergency-ind true [3a-denied]
      And its emergency-ind is false [3a-content]
      And its alert-ind is false [3a-content]
      And no re-INVITE is sent [3b]
      When erin sends a private call to bob with:
        | Resource-Priority | emergency |
      Then erin receives 403 [3b]

    @server
    Scenario Outline: An absent right to upgrade is not granted to a user who may <other>
      Given bob is in a call with <user>
      When <user> sends a re-INVITE in the dialog with:
        | emergency-ind     | true      |
        | alert-ind         | false     |
        | Resource-Priority | emergency |
      Then <user> receives 403 [3a]
      And no re-INVITE is sent [3b]

      Examples:
        | user | other              |
        | leo  | make private calls |
        | nina | raise alerts       |

    Scenario Outline: An upgrade and its alert are granted to a user who may not <other>
      Given bob is in a call with <user>
      And everyone accepts every request
      When <user> sends a re-INVITE in the dialog with:
        | emergency-ind     | true      |
        | alert-ind         | true      |
        | location          | present   |
        | Resource-Priority | emergency |
      Then <user> receives 200 [3a]
      And its warnings do not include 149 [on-200.3]

      Examples:
        | user  | other                |
        | kim   | cancel the emergency |
        | grace | cancel the alert     |

    @server
    Scenario: The called user needs the right too, and the call outlasts the refusal
      Given carol is in a call with erin
      When erin sends a re-INVITE in the dialog with:
        | emergency-ind     | true      |
        | alert-ind         | false     |
        | Resource-Priority | emergency |
      Then erin receives 403 [3a]
      And no request is sent [3b]
      When carol sends a re-INVITE in the dialog with:
        | emergency-ind     | true      |
        | alert-ind         | false     |
        | Resource-Priority | emergency |
      Then erin receives a re-INVITE [6]
      When erin answers 200
      Then carol receives 200 [on-200.5]
      When erin sends a re-INVITE in the dialog with:
        | emergency-ind     | true      |
        | alert-ind         | false     |
        | Resource-Priority | emergency |
      Then erin receives 403 [3a]

    Scenario: The called user upgrades the call of a user who may not
      Given erin is in a call with carol
      When carol sends a re-INVITE in the dialog with:
        | emergency-ind     | true      |
        | alert-ind         | true      |
        | location          | present   |
        | Resource-Priority | emergency |
      Then erin receives a re-INVITE [3a, 6]
      When erin answers 200
      Then carol receives 200 [on-200.5]
      And its warnings do not include 149 [on-200.3]
      When carol sends a private call to erin with:
        | Resource-Priority | emergency |
      Then erin receives an INVITE [5a]

    Scenario: Of two grounds for refusal, the earlier step decides
      Given erin is in a call with bob
      When erin sends a re-INVITE in the dialog with:
        | emergency-ind     | true      |
        | Resource-Priority | emergency |
      Then erin receives 403 with warning 150 [2]
      When erin sends a re-INVITE in the dialog with:
        | emergency-ind   | true      |
        | SDP/audio       | X-UNKNOWN |
        | SDP/video       | X-UNKNOWN |
        | SDP/application | disabled  |
      Then erin receives 488 [1]

    Scenario: An upgrade that is refused for its indicators or its offer begins no emergency
      Given mallory is in a call with alice
      And mallory sends a re-INVITE in the dialog with:
        | emergency-ind | true |
      And mallory receives 403
      And mallory sends a re-INVITE in the dialog with:
        | emergency-ind     | true      |
        | alert-ind         | false     |
        | Resource-Priority | emergency |
        | SDP/audio         | X-UNKNOWN |
        | SDP/video         | X-UNKNOWN |
        | SDP/application   | disabled  |
      And mallory receives 488
      When mallory sends a private call to alice with:
        | Resource-Priority | emergency |
      Then mallory receives 403 [5a]

    @server
    Scenario Outline: A user with a preconfigured recipient upgrades a call with <case>
      Given heidi is in a call with <other>
      And everyone accepts every request
      When heidi sends a re-INVITE in the dialog with:
        | emergency-ind     | true      |
        | alert-ind         | false     |
        | Resource-Priority | emergency |
      Then heidi receives <status> [3a-recipient]

      Examples:
        | case           | other | status |
        | that recipient | bob   | 200    |
        | somebody else  | carol | 403    |

    Scenario: The upgrade is granted and its alert is not
      Given frank is in a call with bob
      When frank sends a re-INVITE in the dialog with:
        | emergency-ind     | true      |
        | alert-ind         | true      |
        | location          | present   |
        | Resource-Priority | emergency |
      And frank holds back the ACK
      Then bob receives a re-INVITE [6]
      And it does not have alert-ind true [6-upgrade]
      When bob answers 200
      Then frank receives 200 with warning 149 [on-200.3]
      And frank receives no INFO [on-ack]
      When frank sends the ACK
      Then frank receives an INFO [on-ack]
      And it has:
        | Info-Package  | g.3gpp.mcvideo-info | [on-ack-content] |
        | emergency-ind | true                | [on-ack-content] |
        | alert-ind     | false               | [on-ack-alert]   |

    Scenario: The called user's alert is refused, and the INFO goes to that user
      Given bob is in a call with frank
      When frank sends a re-INVITE in the dialog with:
        | emergency-ind     | true      |
        | alert-ind         | true      |
        | location          | present   |
        | Resource-Priority | emergency |
      And bob answers 200
      Then frank receives 200 with warning 149 [on-200.3]
      And frank receives an INFO [on-ack]
      And no other INFO is sent [on-ack]

    Scenario: The other user's refusal is passed back with its body
      Given alice is in a call with bob
      When alice sends a re-INVITE in the dialog with:
        | emergency-ind     | true      |
        | alert-ind         | false     |
        | Resource-Priority | emergency |
      And bob answers 486 with:
        | mcvideo-called-party-id | bob |
      Then alice receives 486 [other]
      And its mcvideo-info is copied [other]
      When alice sends a re-INVITE in the dialog with:
        | emergency-ind     | true      |
        | alert-ind         | false     |
        | Resource-Priority | emergency |
      Then bob receives a re-INVITE [6]

  @server
  Rule: Through a participating function, whose part in this is not at hand

    Scenario: The client learns that its alert was refused
      Given frank is in a call with bob
      When frank sends a re-INVITE in the dialog with:
        | emergency-ind     | true      |
        | alert-ind         | true      |
        | location          | present   |
        | Resource-Priority | emergency |
      And bob answers 200
      Then frank receives 200 with warning 149 [through-server]
      And frank receives an INFO [through-server]
      And its alert-ind is false [through-server]

    Scenario: A client gains no right by naming another user
      Given carol is in a call with erin
      When erin sends a re-INVITE in the dialog with:
        | mcvideo-calling-user-id | carol     |
        | emergency-ind           | true      |
        | alert-ind               | false     |
        | Resource-Priority       | emergency |
      Then erin receives 4xx or 6xx [3a]
      And no re-INVITE is sent [3b]
