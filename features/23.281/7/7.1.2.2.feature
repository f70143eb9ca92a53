@23.281/7.1.2.2
Feature: The information elements of priority group calls and alerts
  TS 24.281 does not put every element in a body. A client never sends its MCVideo ID (H.2): the network finds it
  from the public identity. A request in a call is tied to its user and group by the dialog, and a response by the
  transaction. Where such a message does name a user or a group, it must be the right one.

  @client
  Rule: From the client

    Scenario Outline: A. Emergency group call request, <case>
      When alice asks to call fire-2, <options>
      Then the participating function receives an INVITE
      And it claims no identity but alice's [A-client.id]
      And it has:
        | mcvideo-request-uri | fire-2  | [A-client.group]     |
        | emergency-ind       | true    | [A-client.emergency] |
        | alert-ind           | <alert> | [A-client.alert]     |

      Examples:
        | case          | options                        | alert |
        | with no alert | as an emergency                | false |
        | with an alert | as an emergency, with an alert | true  |

    Scenario: B. The client's emergency group call response
      When the participating function sends a group call to bob and fire-2 with:
        | mcvideo-calling-user-id | alice     |
        | emergency-ind           | true      |
        | alert-ind               | false     |
        | Resource-Priority       | emergency |
        | Answer-Mode             | Auto      |
      And bob answers if the client waits for that
      Then the participating function receives 200 [B-client.id, B-client.group]
      And any mcvideo-calling-group-id that it has is fire-2 [B-client.group]

    Scenario: C. Emergency group call cancel request
      Given alice is in a call with fire-2, as an emergency, with an alert
      When alice asks to cancel the emergency on fire-2 and alice's alert
      Then the participating function receives a re-INVITE [C-client.id, C-client.group]
      And it claims no identity but alice's [C-client.id]
      And any mcvideo-request-uri that it has is fire-2 [C-client.group]
      And its alert-ind is false [C-client.alert]

    Scenario: E and G. The client's emergency alert request and emergency state cancel request
      When alice asks to alert fire-2
      Then the participating function receives a MESSAGE
      And it claims no identity but alice's [E-client.id]
      And its mcvideo-request-uri is fire-2 [E-client.group]
      And it has a location [E-client.location]
      When the participating function answers 200
      And the participating function sends a plain MESSAGE to alice and fire-2 with:
        | alert-ind         | true              |
        | mcvideo-client-id | alice's client ID |
        | alert-ind-rcvd    | true              |
      And alice asks to cancel alice's alert on fire-2
      Then the participating function receives a MESSAGE
      And it claims no identity but alice's [G-client.id]
      And its mcvideo-request-uri is fire-2 [G-client.group]
      And its alert-ind is false [G-client.what]

    Scenario: F and H. The client's emergency alert response and emergency state cancel response
      When the participating function sends an emergency alert to bob and fire-2 with:
        | mcvideo-calling-user-id | alice                |
        | mc-org                  | alice's organisation |
      Then the participating function receives 200 [F-client.id, F-client.group]
      And any mcvideo-calling-group-id that it has is fire-2 [F-client.group]
      When the participating function sends an alert cancellation to bob and fire-2 with:
        | mcvideo-calling-user-id | alice |
      Then the participating function receives 200 [H-client.id, H-client.group]
      And any mcvideo-calling-group-id that it has is fire-2 [H-client.group]

    Scenario: I and K. The client's imminent peril group call request and cancel request
      When alice asks to call fire-2, as imminent peril
      Then the participating function receives an INVITE
      And it claims no identity but alice's [I-client.id]
      And its mcvideo-request-uri is fire-2 [I-client.group]
      And its imminentperil-ind is true [I-client.peril]
      When the participating function answers 200
      And alice asks to cancel the imminent peril on fire-2
      Then the participating function receives a re-INVITE [K-client.id, K-client.group]
      And it claims no identity but alice's [K-client.id]
      And any mcvideo-request-uri that it has is fire-2 [K-client.group]

    Scenario: J and L. The client's imminent peril group call response and cancel response
      When the participating function sends a group call to bob and fire-2 with:
        | mcvideo-calling-user-id | alice          |
        | imminentperil-ind       | true           |
        | Resource-Priority       | imminent peril |
        | Answer-Mode             | Auto           |
      And bob answers if the client waits for that
      Then the participating function receives 200 [J-client.id, J-client.group]
      And any mcvideo-calling-group-id that it has is fire-2 [J-client.group]
      When the participating function sends a re-INVITE in the dialog with:
        | mcvideo-calling-user-id | alice  |
        | imminentperil-ind       | false  |
        | Resource-Priority       | normal |
      Then the participating function receives 200 [L-client.id, L-client.group]
      And any mcvideo-calling-group-id that it has is fire-2 [L-client.group]

  @server
  Rule: From the server

    Background:
      Given alice and bob and carol use a simulated client

    Scenario: A, B and D. The server's emergency group call request, response and cancel response
      When alice asks to call fire-2, as an emergency
      Then alice receives 200 [B-server.id, B-server.group]
      And any mcvideo-calling-group-id that it has is fire-2 [B-server.group]
      And every affiliated member of fire-2 but alice receives an INVITE
      And it has:
        | mcvideo-calling-user-id  | alice  | [A-server.id]        |
        | mcvideo-calling-group-id | fire-2 | [A-server.group]     |
        | emergency-ind            | true   | [A-server.emergency] |
      And any alert-ind that it has is false [A-server.alert]
      When alice asks to cancel the emergency on fire-2
      Then alice receives 200 to the re-INVITE [D-server.id, D-server.group]
      And any mcvideo-calling-group-id that it has is fire-2 [D-server.group]

    Scenario: A. The server's emergency group call request, with an alert
      When alice asks to call fire-2, as an emergency, with an alert
      Then every affiliated member of fire-2 but alice receives an INVITE
      And its alert-ind is true [A-server.alert]

    Scenario: E to H. The server's emergency alert and emergency state cancel, each with its response
      When alice asks to alert fire-2
      Then alice receives 200 [F-server.id, F-server.group]
      And any mcvideo-calling-group-id that it has is fire-2 [F-server.group]
      And every affiliated member of fire-2 but alice receives a MESSAGE
      And it has:
        | mcvideo-calling-user-id  | alice                | [E-server.id]           |
        | mcvideo-calling-group-id | fire-2               | [E-server.group]        |
        | mc-org                   | alice's organisation | [E-server.organisation] |
        | location                 | present              | [E-server.location]     |
      When alice asks to cancel alice's alert on fire-2
      Then alice receives 200 [H-server.id, H-server.group]
      And any mcvideo-calling-group-id that it has is fire-2 [H-server.group]
      And every affiliated member of fire-2 but alice receives a MESSAGE
      And it has:
        | mcvideo-calling-user-id  | alice  | [G-server.id]    |
        | mcvideo-calling-group-id | fire-2 | [G-server.group] |
        | alert-ind                | false  | [G-server.what]  |

    Scenario: I to L. The server's imminent peril group call request and cancel request, each with its response
      When alice asks to call fire-2, as imminent peril
      Then alice receives 200 [J-server.id, J-server.group]
      And any mcvideo-calling-group-id that it has is fire-2 [J-server.group]
      And every affiliated member of fire-2 but alice receives an INVITE
      And it has:
        | mcvideo-calling-user-id  | alice  | [I-server.id]    |
        | mcvideo-calling-group-id | fire-2 | [I-server.group] |
        | imminentperil-ind        | true   | [I-server.peril] |
      When alice asks to cancel the imminent peril on fire-2
      Then alice receives 200 to the re-INVITE [L-server.id, L-server.group]
      And any mcvideo-calling-group-id that it has is fire-2 [L-server.group]
      And every affiliated member of fire-2 but alice receives a re-INVITE [K-server.group]
      And any mcvideo-calling-user-id that it has is alice [K-server.id]
      And any mcvideo-calling-group-id that it has is fire-2 [K-server.group]
