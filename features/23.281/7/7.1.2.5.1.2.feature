@23.281/7.1.2.5.1.2
Feature: A group call is upgraded to an emergency call
  fire-1 is a chat group and fire-2 a prearranged one.

  @server
  Rule: The server, between three clients

    Background:
      Given alice and bob and carol use a simulated client

    Scenario Outline: Everyone in the call on <group> is told
      Given alice and bob and carol are in a call on <group>
      When alice asks to upgrade the call with <group>, as an emergency
      Then alice receives 200 to the re-INVITE [7]
      And every affiliated member of <group> but alice receives a re-INVITE [4]
      And its emergency-ind is true [4]
      And any alert-ind that it has is false [4-alert]
      And its Resource-Priority is emergency [3]
      And no BYE is sent [continues]
      And bob's client shows "emergency"
      And carol's client shows "emergency"

      Examples:
        | group  |
        | fire-1 |
        | fire-2 |

    Scenario Outline: An alert goes with the upgrade on <group>
      Given alice and bob and carol are in a call on <group>
      When alice asks to upgrade the call with <group>, as an emergency, with an alert
      Then alice receives 200 to the re-INVITE [7]
      And every affiliated member of <group> but alice receives a re-INVITE [4]
      And its alert-ind is true [4-alert]
      And bob's client shows "alert"

      Examples:
        | group  |
        | fire-1 |
        | fire-2 |

    # By an INVITE or by a MESSAGE.
    Scenario Outline: An affiliated member who has left the call on <group> is told too
      Given alice and bob and carol are in a call on <group>
      And carol asks to hang up
      When bob asks to upgrade the call with <group>, as an emergency
      Then bob receives 200 to the re-INVITE [7]
      And carol receives a request [<step>]
      And dave receives no request [4]
      And the rest applies only if it came
      And its emergency-ind is true [4]

      Examples:
        | group  | step          |
        | fire-1 | 4             |
        | fire-2 | 4-prearranged |

  @server
  Rule: The server, with a request to transmit

    Scenario: The answer gives the result
      Given everyone accepts every request
      And alice is in a call with fire-2
      When alice sends a re-INVITE in the dialog with:
        | emergency-ind           | true      |
        | alert-ind               | false     |
        | Resource-Priority       | emergency |
        | SDP/mc_implicit_request | present   |
      Then alice receives 200 [7]
      And it has an SDP/application [7-transmit]

  @server
  Rule: The server, with a member who refuses

    Scenario: The others are told of the upgrade, and stay in the call
      Given alice is in a call with fire-2
      And alice accepts every request
      When carol sends a re-INVITE in the dialog with:
        | emergency-ind     | true      |
        | alert-ind         | false     |
        | Resource-Priority | emergency |
      And bob answers the re-INVITE with 488
      Then alice receives a re-INVITE [4]
      And its emergency-ind is true [4]
      And carol receives 200 [7]
      And alice receives no BYE [continues]
      And carol receives no BYE [continues]

  @client
  Rule: The client

    Scenario Outline: The user upgrades the call on <group>
      Given alice is in a call with <group>
      When alice asks to upgrade the call with <group>, as an emergency, with an alert
      Then the participating function receives a re-INVITE [2]
      And it has:
        | emergency-ind           | true    | [2]          |
        | alert-ind               | true    | [2-alert]    |
        | SDP/mc_implicit_request | present | [2-transmit] |
      And alice's MVES is set [1]

      Examples:
        | group  |
        | fire-1 |
        | fire-2 |

    Scenario: The emergency state outlives the call
      Given alice is in a call with fire-2
      And alice asks to upgrade the call with fire-2, as an emergency
      And the participating function answers 200
      When alice asks to hang up
      And the participating function receives a BYE
      Then alice's MVES is set [1-kept]
      When alice asks to call fire-1
      Then the participating function receives an INVITE
      And its emergency-ind is true [1-kept]

    Scenario Outline: Another user upgrades the call on <group>
      Given bob is in a call with <group>
      When the participating function sends a re-INVITE in the dialog with:
        | mcvideo-calling-user-id | alice     |
        | emergency-ind           | true      |
        | alert-ind               | false     |
        | Resource-Priority       | emergency |
      Then bob's client shows "emergency" [5]
      And the participating function receives 200 [6]

      Examples:
        | group  |
        | fire-1 |
        | fire-2 |

    Scenario: The user asks to transmit as well
      Given alice is in a call with fire-1
      When alice asks to upgrade the call with fire-1, as an emergency, asking to transmit
      Then the participating function receives a re-INVITE
      And it has an SDP/mc_implicit_request [2-transmit]
