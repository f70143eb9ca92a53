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
      Then <other> receives a re-INVITE [2, 3a, 4, 6]
      And it has:
        | emergency-ind     | true      | [6-content] |
        | alert-ind         | <alert>   | [6-content] |
        | Resource-Priority | emergency | [6-content] |
        | SDP               | present   | [6-content] |
      When <other> answers 200
      Then <user> receives 200 [on-200.1, on-200.5]
      And its SDP answers the offer [on-200.2]
      And its SDP/video is present [on-200.2]
      And its warnings do not include 149 [on-200.3]
      And <other> receives an ACK [RFC3261/13/ack]

      Examples:
        | side        | case          | user  | other | alert |
        | caller      | with an alert | alice | bob   | true  |
        | called user | with no alert | bob   | alice | false |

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
      And its emergency-ind is false [3a-content]
      And its alert-ind is false [3a-content]
      And no re-INVITE is sent [3b]
      When erin sends a private call to bob with:
        | Resource-Priority | emergency |
      Then erin receives 403 [3b]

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
      And it does not have alert-ind true [6-content]
      When bob answers 200
      Then frank receives 200 with warning 149 [on-200.3]
      And frank receives no INFO [on-ack]
      When frank sends the ACK
      Then frank receives an INFO [on-ack]
      And it has:
        | Info-Package  | g.3gpp.mcvideo-info | [on-ack-content] |
        | emergency-ind | true                | [on-ack-content] |
        | alert-ind     | false               | [on-ack-content] |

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
