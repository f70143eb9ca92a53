@23.281/7.1.2.5.1.1
Feature: An emergency group call begins
  fire-1 is a chat group and fire-2 a prearranged one.

  @server
  Rule: The server, between three clients

    Background:
      Given alice and bob and carol use a simulated client

    Scenario Outline: The call on <group> reaches every affiliated member
      When alice asks to call <group>, as an emergency
      Then every affiliated member of <group> but alice receives an INVITE [6]
      And its emergency-ind is true [6-indicator]
      And any alert-ind that it has is false [6-alert]
      And its Resource-Priority is emergency [5]
      And alice receives 200 [4, 9]
      And dave receives no INVITE [4-members]
      And no other INVITE is sent [6]
      And bob's client shows "emergency"
      And carol's client shows "emergency"

      Examples:
        | group  |
        | fire-1 |
        | fire-2 |

    Scenario Outline: An alert goes with the call on <group>
      When alice asks to call <group>, as an emergency, with an alert
      Then every affiliated member of <group> but alice receives an INVITE [6]
      And its emergency-ind is true [6-indicator]
      And its alert-ind is true [6-alert]
      And alice receives 200 [9]
      And bob's client shows "alert"

      Examples:
        | group  |
        | fire-1 |
        | fire-2 |

    Scenario Outline: The call affiliates its caller to <group>
      Given dave uses a simulated client
      When dave asks to call <group>, as an emergency
      Then dave receives 200 [3]
      And every affiliated member of <group> but dave receives an INVITE [6]
      When alice asks to alert <group>
      And alice receives 200
      Then dave receives a MESSAGE [3]

      Examples:
        | group  |
        | fire-1 |
        | fire-2 |

    Scenario: A member who has since affiliated is called too
      Given dave uses a simulated client
      And dave asks to affiliate to fire-2
      And dave receives 200 to the PUBLISH
      And dave has been told of the affiliation to fire-2
      When alice asks to call fire-2, as an emergency
      Then dave receives an INVITE [4-members]

    # A simulated client would not send this request, so mcvet sends it for erin.
    Scenario Outline: A user without the right cannot make the call on <group>
      When erin sends a group call to <group> with:
        | emergency-ind     | true      |
        | alert-ind         | false     |
        | Resource-Priority | emergency |
      Then erin receives 4xx or 6xx [4]
      And no INVITE is sent [4]

      Examples:
        | group  |
        | fire-1 |
        | fire-2 |

    # dave was not told of the state, so his request does not show it.
    Scenario: The group's state outlives the call
      Given alice and bob and carol are in a call on fire-2, as an emergency
      And alice and bob and carol all hang up
      And dave uses a simulated client
      And dave asks to affiliate to fire-2
      And dave receives 200 to the PUBLISH
      And dave has been told of the affiliation to fire-2
      When dave asks to call fire-2
      Then carol receives an INVITE [2-state]
      And it shows the group's state as emergency [2-state]

  @server
  Rule: The server, with a member who refuses

    Scenario Outline: The call on <group> goes ahead without <refuser>
      Given <other> accepts every request
      When alice sends a group call to <group> with:
        | emergency-ind     | true      |
        | alert-ind         | false     |
        | Resource-Priority | emergency |
      And <refuser> answers the INVITE with 486
      Then <other> receives an INVITE [6]
      And alice receives 200 [9]
      And no BYE is sent [9]

      Examples:
        | group  | refuser | other |
        | fire-1 | bob     | carol |
        | fire-2 | carol   | bob   |

  @server
  Rule: The server's record

    Scenario: The user who began the emergency is still named after leaving the call
      Given bob is in a call with fire-2, as an emergency
      And bob sends a BYE in the dialog
      And bob receives 200
      When carol sends a SUBSCRIBE for the dynamic data of fire-2
      Then carol receives a NOTIFY
      And the rest applies only if it has a PIDF/groupStatus/@ModifiedBy
      And its PIDF/groupStatus/@ModifiedBy is bob [2-record]

  @client
  Rule: The client

    Scenario Outline: The user starts the call on <group>
      When alice asks to call <group>, as an emergency, asking to transmit
      Then the participating function receives an INVITE [2]
      And it has:
        | mcvideo-request-uri     | <group> | [2]          |
        | emergency-ind           | true    | [2]          |
        | SDP/mc_implicit_request | present | [2-transmit] |
      And alice's MVES is set [1]

      Examples:
        | group  |
        | fire-1 |
        | fire-2 |

    Scenario: The user starts the call with an alert
      When alice asks to call fire-2, as an emergency, with an alert
      Then the participating function receives an INVITE [2]
      And its alert-ind is true [2-alert]

    Scenario: The emergency state outlives the call
      Given alice is in a call with fire-2, as an emergency
      When alice asks to hang up
      And the participating function receives a BYE
      Then alice's MVES is set [1-kept]
      When alice asks to call fire-1
      Then the participating function receives an INVITE
      And its emergency-ind is true [1-kept]

    Scenario Outline: The user is called on <group>
      When the participating function sends a group call to bob and <group> with:
        | mcvideo-calling-user-id | alice     |
        | emergency-ind           | true      |
        | alert-ind               | false     |
        | Resource-Priority       | emergency |
        | Answer-Mode             | Auto      |
      Then bob's client shows "incoming call" [7]
      When bob answers if the client waits for that
      Then the participating function receives 200 [8]

      Examples:
        | group  |
        | fire-1 |
        | fire-2 |
