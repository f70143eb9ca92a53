@24.281/10.2.2.4.2
Feature: The controlling function takes a private call

  @controlling
  Rule: Ordinary calls

    @server
    Scenario: A private call rings and is answered
      When alice sends a private call to bob with:
        | Answer-Mode | Manual |
      Then bob receives an INVITE [1a, 1b, 2, 3, 11]
      When bob answers 180
      Then alice receives 180 [on-180.1]
      When bob answers 200
      Then alice receives 200 [on-200.1, on-200.5]
      And its SDP answers the offer [on-200.2]
      And bob receives an ACK [RFC3261/13/ack]

    Scenario: The function is the focus of the session
      When alice sends a private call to bob with:
        | Answer-Mode | Manual |
      Then bob receives an INVITE
      And it has:
        | Contact;isfocus                 | present          | [11-content] |
        | Accept-Contact;+g.3gpp.mcvideo  | present          | [11-content] |
        | Accept-Contact;+g.3gpp.icsi-ref | the MCVideo ICSI | [11-content] |
        | P-Asserted-Service              | the MCVideo ICSI | [11-content] |
        | Answer-Mode                     | Manual           | [11-call]    |
        | session-type                    | private          | [11-call]    |
        | SDP                             | copied           | [11-call]    |
        | Supported                       | including timer  | [11-timer]   |
        | Session-Expires                 | present          | [11-timer]   |
      When bob answers 200
      Then alice receives 200
      And it has:
        | Contact;isfocus | present                                           | [on-200.1-content] |
        | Require         | including timer                                   | [on-200.1-content] |
        | Supported       | including tdialog, norefersub, explicitsub, nosub | [on-200.1-content] |

    Scenario: Two calls have two session identities
      Given everyone accepts every request
      When alice sends a private call to bob
      Then alice receives 200
      And it has a Contact [10]
      And its Contact becomes the remembered session
      When carol sends a private call to dave
      Then carol receives 200
      And its Contact is not the remembered session [10]

    @server
    Scenario: Two calls ring at once, and each caller gets the answer to their own
      When alice sends a private call to bob with:
        | Answer-Mode | Manual |
      Then bob receives an INVITE [11]
      When carol sends a private call to dave with:
        | Answer-Mode | Manual |
      Then dave receives an INVITE [11]
      And its mcvideo-calling-user-id is carol [11-call]
      And no other INVITE is sent [11]
      When bob answers 180
      Then alice receives 180 [on-180.1]
      When dave answers 180
      Then carol receives 180 [on-180.1]
      When bob answers 200
      Then alice receives 200 [on-200.5]
      And carol receives no 2xx [on-200.5]
      When dave answers 480
      Then carol receives 480 [other]

    @server
    Scenario: The called user ends one of two calls, and calls back
      Given alice is in a call with bob
      And carol is in a call with dave
      When bob sends a BYE in the dialog
      Then alice receives a BYE [6/release]
      And no other BYE is sent [10]
      When bob sends a private call to alice
      Then alice receives an INVITE [11]
      And its mcvideo-calling-user-id is bob [11-call]
      When alice answers 200
      Then bob receives 200 [on-200.5]

    @server
    Scenario: A caller who gave up, and was then turned down, gets through
      Given alice sends a private call to bob with:
        | Answer-Mode | Manual |
      And bob answers 180
      And alice receives 180
      When alice cancels the INVITE
      Then bob receives a CANCEL [6/cancel]
      And alice receives 487
      When alice sends a private call to bob with:
        | Answer-Mode | Manual |
      Then bob receives an INVITE [11]
      When bob answers 486
      Then alice receives 486 [other]
      When alice sends a private call to bob
      Then bob receives an INVITE [11]
      When bob answers 200
      Then alice receives 200 [on-200.5]

    Scenario: Each call has its own answer mode
      When alice sends a private call to bob with:
        | Priv-Answer-Mode | Auto |
      Then bob receives an INVITE [11]
      And its Priv-Answer-Mode is Auto [11-call]
      When alice sends a private call to dave with:
        | Answer-Mode | Auto |
      Then dave receives an INVITE [11]
      And its Answer-Mode is Auto [11-call]

    Scenario: A call to an identity that is not allocated is refused
      When alice sends a private call to bob with:
        | Request-URI | "sip:unallocated@mcvet.invalid" |
      Then alice receives 3xx or 4xx or 5xx or 6xx [1a]
      And no INVITE is sent [1a]
      And alice receives 404 [1a-status]

    Scenario: Local policy refuses a caller
      When judy sends a private call to bob
      Then judy receives 403 [1b]
      And it has a Warning [1b]
      And its Warning is 100 [1b-warning]
      And no INVITE is sent [1b]

    Scenario: Local policy goes by the user whom the body names
      When alice sends a private call to bob with:
        | mcvideo-calling-user-id | judy |
      Then alice receives 403 [1b]
      And no INVITE is sent [1b]

    @server
    Scenario: A call needs a resource list
      When alice sends a private call to bob with:
        | resource list | absent |
      Then alice receives 403 with warning 145 [2]
      And no INVITE is sent [2]

    @server
    Scenario: A private call is to one user only
      When alice sends a private call to bob and carol
      Then alice receives 403 with warning 145 [3]
      And no INVITE is sent [3]

    @server
    Scenario: An offer with no acceptable stream is refused
      When alice sends a private call to bob with:
        | SDP/audio       | X-UNKNOWN |
        | SDP/video       | X-UNKNOWN |
        | SDP/application | absent    |
      Then alice receives 488 [4]
      And no INVITE is sent [4]

    Scenario: One acceptable stream is enough
      When alice sends a private call to bob with:
        | SDP/audio | X-UNKNOWN |
      Then bob receives an INVITE [4]

    Scenario: Of two grounds for refusal, the earlier step decides
      When judy sends a private call to bob with:
        | resource list | absent |
      Then judy receives 403 [1b]
      And its warnings do not include 145 [1b]
      When alice sends a private call to bob with:
        | resource list   | absent    |
        | SDP/audio       | X-UNKNOWN |
        | SDP/video       | X-UNKNOWN |
        | SDP/application | absent    |
      Then alice receives 403 with warning 145 [2]
      When alice sends a private call to bob and carol with:
        | SDP/audio       | X-UNKNOWN |
        | SDP/video       | X-UNKNOWN |
        | SDP/application | absent    |
      Then alice receives 403 with warning 145 [3]
      When alice sends a private call to bob with:
        | emergency-ind   | true      |
        | SDP/audio       | X-UNKNOWN |
        | SDP/video       | X-UNKNOWN |
        | SDP/application | absent    |
      Then alice receives 488 [4]
      When erin sends a private call to bob with:
        | emergency-ind     | true      |
        | Resource-Priority | emergency |
      Then erin receives 403 with warning 150 [5]

    @server
    Scenario: A refusal is passed back
      When alice sends a private call to bob with:
        | Answer-Mode | Manual |
      And bob answers 486
      Then alice receives 486 [other]

    Scenario: A refusal keeps all its bodies
      When alice sends a private call to bob
      And bob answers 603 with:
        | mcvideo-called-party-id | bob   |
        | resource list           | carol |
      Then alice receives 603 [other]
      And its mcvideo-info is copied [other]
      And its resource list is copied [other]

    Scenario: Progress without SDP is passed back with its body
      When alice sends a private call to bob
      And bob answers 183 with:
        | mcvideo-called-party-id | bob |
      Then alice receives 183 [other]
      And its mcvideo-info is copied [other]

  # An emergency may outlast its call (4.6.2). So a scenario that looks at that state has a pair of users to itself,
  # and dave is in no emergency with alice, carol or frank, nor mallory with anybody.
  @controlling
  Rule: Emergency calls

    @server
    Scenario: An emergency call with an alert is granted whole
      When alice sends a private call to bob with:
        | emergency-ind     | true      |
        | alert-ind         | true      |
        | location          | present   |
        | Resource-Priority | emergency |
      Then bob receives an INVITE [5, 6a, 7]
      And its emergency-ind is true [11-call]
      And its alert-ind is true [11-call]
      And its Resource-Priority is emergency [11-content]
      When bob answers 200
      Then alice receives 200 [on-200.5]
      And its warnings do not include 149 [on-200.3]

    @server
    Scenario: An emergency call must say whether it raises an alert
      When alice sends a private call to bob with:
        | emergency-ind | true |
      Then alice receives 403 with warning 150 [5]
      And no INVITE is sent [5]

    Scenario: A user without the right makes no emergency call
      When erin sends a private call to bob with:
        | emergency-ind | true  |
        | alert-ind     | false |
      Then erin receives 403 [6a]
      And it does not have emergency-ind true [6a-denied]
      And its emergency-ind is false [6a-content]
      And its alert-ind is false [6a-content]
      And no INVITE is sent [6b]

    Scenario: Only the right to emergency private calls counts, and an absent one is not granted
      Given everyone accepts every request
      When leo sends a private call to bob with:
        | emergency-ind     | true      |
        | alert-ind         | false     |
        | Resource-Priority | emergency |
      Then leo receives 403 [6a]
      When nina sends a private call to bob with:
        | emergency-ind     | true      |
        | alert-ind         | false     |
        | Resource-Priority | emergency |
      Then nina receives 403 [6a]
      And no INVITE is sent [6b]
      When kim sends a private call to bob with:
        | emergency-ind     | true      |
        | alert-ind         | true      |
        | location          | present   |
        | Resource-Priority | emergency |
      Then kim receives 200 [6a]
      And its warnings do not include 149 [on-200.3]

    Scenario: A user who may not cancel an alert may still raise one with the call
      Given everyone accepts every request
      When grace sends a private call to bob with:
        | emergency-ind     | true      |
        | alert-ind         | true      |
        | location          | present   |
        | Resource-Priority | emergency |
      Then grace receives 200 [on-200.5]
      And its warnings do not include 149 [on-200.3]

    Scenario: A refused emergency call begins no emergency
      Given erin sends a private call to dave with:
        | emergency-ind     | true      |
        | alert-ind         | false     |
        | Resource-Priority | emergency |
      And erin receives 403
      When erin sends a private call to dave with:
        | Resource-Priority | emergency |
      Then erin receives 403 [6b]
      Given mallory sends a private call to dave with:
        | emergency-ind     | true      |
        | alert-ind         | false     |
        | Resource-Priority | emergency |
        | SDP/audio         | X-UNKNOWN |
        | SDP/video         | X-UNKNOWN |
        | SDP/application   | absent    |
      And mallory receives 488
      And mallory sends a private call to dave with:
        | emergency-ind | true |
      And mallory receives 403
      When mallory sends a private call to dave with:
        | Resource-Priority | emergency |
      Then mallory receives 403 [8]

    Scenario: Being in an emergency is no right to begin one
      Given carol is in a call with erin, as an emergency
      When erin sends a private call to carol with:
        | emergency-ind     | true      |
        | alert-ind         | false     |
        | Resource-Priority | emergency |
      Then erin receives 403 [6a]
      And no INVITE is sent [6b]

    @server
    Scenario Outline: A user with a preconfigured recipient makes an emergency call to <case>
      Given everyone accepts every request
      When heidi sends a private call to <called> with:
        | emergency-ind     | true      |
        | alert-ind         | false     |
        | Resource-Priority | emergency |
      Then heidi receives <status> [6a-recipient]

      Examples:
        | case           | called | status |
        | that recipient | bob    | 200    |
        | somebody else  | carol  | 403    |

    @server
    Scenario: The emergency priority alone is refused
      When alice sends a private call to dave with:
        | Resource-Priority | emergency |
      Then alice receives 403 [7]
      And no INVITE is sent [7]

    Scenario: The normal priority needs no emergency
      When alice sends a private call to dave with:
        | Resource-Priority | normal |
      Then dave receives an INVITE [7]

    Scenario: An emergency gives its priority to the two users' calls, and to no others
      Given carol is in a call with bob, as an emergency
      When carol sends a private call to bob with:
        | Resource-Priority | emergency |
      Then bob receives an INVITE [7, 8]
      When carol sends a private call to dave with:
        | Resource-Priority | emergency |
      Then carol receives 403 [7]

    Scenario: An emergency gives nothing to a third user, or to a namesake in another domain
      Given carol is in a call with bob, as an emergency
      When mallory sends a private call to bob with:
        | Resource-Priority | emergency |
      Then mallory receives 403 [7]
      When mallory sends a private call to carol with:
        | Resource-Priority | emergency |
      Then mallory receives 403 [7]
      When carol sends a private call to bob-elsewhere with:
        | Resource-Priority | emergency |
      Then carol receives 4xx or 6xx [7]
      When carol sends a private call to dave
      Then dave receives an INVITE [11]
      And it is an ordinary call [11-call]

    Scenario: An ordinary call begins no emergency
      Given alice is in a call with dave
      When alice sends a private call to dave with:
        | Resource-Priority | emergency |
      Then alice receives 403 [7, 8]

    Scenario: An indicator of false begins no emergency
      When frank sends a private call to dave with:
        | emergency-ind | false |
      Then dave receives an INVITE [5, 6a]
      When frank sends a private call to dave with:
        | Resource-Priority | emergency |
      Then frank receives 403 [7, 8]

    Scenario: The call is granted and its alert is not
      When frank sends a private call to bob with:
        | emergency-ind     | true      |
        | alert-ind         | true      |
        | location          | present   |
        | Resource-Priority | emergency |
      And frank holds back the ACK
      Then bob receives an INVITE [11]
      And it does not have alert-ind true [11-call]
      When bob answers 200
      Then frank receives 200 with warning 149 [on-200.3]
      And frank receives no INFO [on-ack]
      When frank sends the ACK
      Then frank receives an INFO [on-ack]
      And it has:
        | Info-Package  | g.3gpp.mcvideo-info | [on-ack-content] |
        | emergency-ind | true                | [on-ack-content] |
        | alert-ind     | false               | [on-ack-alert]   |

    Scenario: The INFO waits for the ACK of its own call
      Given everyone accepts every request
      And frank sends a private call to bob with:
        | emergency-ind     | true      |
        | alert-ind         | true      |
        | location          | present   |
        | Resource-Priority | emergency |
      And frank holds back the ACK
      And frank receives 200 with warning 149
      When alice sends a private call to carol with:
        | emergency-ind     | true      |
        | alert-ind         | true      |
        | location          | present   |
        | Resource-Priority | emergency |
      Then alice receives 200 [on-200.5]
      And its warnings do not include 149 [on-200.3]
      And frank receives no INFO [on-ack]
      When frank sends the ACK
      Then frank receives an INFO [on-ack]
      And no other INFO is sent [on-ack]

  @controlling
  Rule: Calls to a functional alias

    @server @needs-functional-alias
    Scenario: The caller is redirected to the user who has the alias active
      When alice sends a private call to medic with:
        | call-to-functional-alias-ind | true |
      Then alice receives 300 [7a-b, 7a-c]
      And it has a Contact [7a-c-A]
      And its mcvideo-request-uri is carol [7a-a, 7a-c-B]
      And no INVITE is sent [7a-c]

    @server @needs-functional-alias
    Scenario: An alias that nobody has active cannot be called
      When bob sends a private call to spare with:
        | call-to-functional-alias-ind | true |
      Then bob receives 403 with warning 145 [7a-a, 7a-b]
      And no INVITE is sent [7a-b]

    @server @needs-functional-alias
    Scenario: Each alias leads to its own user, who can then be called
      When dave sends a private call to medic with:
        | call-to-functional-alias-ind | true |
      Then dave receives 300 [7a-c]
      When dave sends a private call to driver with:
        | call-to-functional-alias-ind | true |
      Then dave receives 300 [7a-c]
      And its mcvideo-request-uri is bob [7a-a, 7a-c-B]
      When dave sends a private call to bob
      Then bob receives an INVITE [11]

    @needs-functional-alias
    Scenario: Neither a user's ID nor a namesake in another domain is an active alias
      When alice sends a private call to bob with:
        | call-to-functional-alias-ind | true |
      Then alice receives 403 with warning 145 [7a-b]
      When alice sends a private call to medic-elsewhere with:
        | call-to-functional-alias-ind | true |
      Then alice receives 403 with warning 145 [7a-b]

    @needs-functional-alias
    Scenario: The priority is checked before the redirection, which begins no emergency
      When mallory sends a private call to medic with:
        | call-to-functional-alias-ind | true      |
        | Resource-Priority            | emergency |
      Then mallory receives 403 [7]
      When mallory sends a private call to medic with:
        | call-to-functional-alias-ind | true      |
        | emergency-ind                | true      |
        | alert-ind                    | false     |
        | Resource-Priority            | emergency |
      Then mallory receives 300 [7a-c]
      When mallory sends a private call to carol with:
        | Resource-Priority | emergency |
      Then mallory receives 403 [8]

    @server @needs-functional-alias
    Scenario: An indicator of false is a call to a user
      When alice sends a private call to bob with:
        | call-to-functional-alias-ind | false |
      Then bob receives an INVITE [7a-c]

  @controlling
  Rule: First-to-answer calls

    @needs-first-to-answer
    Scenario: The first user to answer gets the call
      When alice sends a first-to-answer call to bob and carol
      Then bob receives an INVITE [3, 11]
      And carol receives an INVITE [11]
      When bob answers 180
      And carol answers 200
      Then alice receives 200 [on-first-200.1, on-first-200.6]
      And its SDP answers the offer [on-first-200.2]
      And its warnings do not include 149 [on-first-200.4]
      And bob receives a CANCEL [on-first-200.7]

    @needs-first-to-answer
    Scenario: A caller who gives up stops every user's ringing
      Given alice sends a first-to-answer call to bob and carol
      And bob answers 180
      And carol answers 180
      When alice cancels the INVITE
      Then bob receives a CANCEL [6/cancel]
      And carol receives a CANCEL [6/cancel]

    @needs-first-to-answer
    Scenario: No emergency begins before somebody answers
      When alice sends a first-to-answer call to bob and dave with:
        | emergency-ind     | true      |
        | alert-ind         | false     |
        | Resource-Priority | emergency |
      Then dave receives an INVITE
      When alice sends a private call to dave with:
        | Resource-Priority | emergency |
      Then alice receives 403 [7, 8]

    @needs-first-to-answer
    Scenario: The emergency is with the user who answered, and its alert is refused
      When frank sends a first-to-answer call to bob and carol with:
        | emergency-ind     | true      |
        | alert-ind         | true      |
        | location          | present   |
        | Resource-Priority | emergency |
      And carol answers 200
      Then frank receives 200 with warning 149 [on-first-200.4]
      And frank receives an INFO [on-ack]
      When frank sends a private call to carol with:
        | Resource-Priority | emergency |
      Then carol receives an INVITE [on-first-200.3]

    @needs-first-to-answer
    Scenario: Three users are invited once each, and the emergency is not with one who did not answer
      When frank sends a first-to-answer call to dave and carol and bob with:
        | emergency-ind     | true      |
        | alert-ind         | false     |
        | Resource-Priority | emergency |
      Then dave receives an INVITE [11]
      And carol receives an INVITE [11]
      And bob receives an INVITE [11]
      And no other INVITE is sent [11]
      When carol answers 200
      Then frank receives 200 [on-first-200.6]
      When frank sends a private call to dave with:
        | Resource-Priority | emergency |
      Then frank receives 403 [on-first-200.3]

  @controlling
  Rule: Session timers

    @slow
    Scenario: A call lasts while the caller refreshes it, and no longer
      Given everyone accepts every request
      When alice sends a private call to bob with:
        | Session-Expires | 90;refresher=uac |
      Then alice receives 200
      And its Session-Expires is 90;refresher=uac [on-200.1-timer]
      When 45 seconds pass
      And alice sends a re-INVITE in the dialog with:
        | Session-Expires | 90;refresher=uac |
      Then alice receives 200 [on-200.1-refresh]
      When 50 seconds pass
      Then no BYE is sent [on-200.1-refresh]
      And alice receives a BYE within 45 seconds [on-200.1-timer]
      And bob receives a BYE [on-200.1-timer]

    @slow
    Scenario: The function refreshes the called user's session when asked to
      When alice sends a private call to bob
      And bob answers 200 with:
        | Session-Expires | 90;refresher=uac |
      Then alice receives 200
      And bob receives a request within 85 seconds [11-timer]
      And it has a Session-Expires [11-timer]

  @server
  Rule: Through a participating function, whose part in this is not at hand

    Scenario: The client learns that its alert was refused
      When frank sends a private call to bob with:
        | emergency-ind     | true      |
        | alert-ind         | true      |
        | location          | present   |
        | Resource-Priority | emergency |
      And bob answers 200
      Then frank receives 200 with warning 149 [on-200.3]
      And frank receives an INFO [through-server]
      And its alert-ind is false [through-server]
