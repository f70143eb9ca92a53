@23.281/7.1.2.5.1.3
Feature: A group's emergency is cancelled
  fire-1 is a chat group and fire-2 a prearranged one.

  @server
  Rule: The server, between three clients

    Background:
      Given alice and bob and carol use a simulated client

    Scenario Outline: Everyone in the call on <group> is told
      Given alice and bob and carol are in a call on <group>, as an emergency
      When alice asks to cancel the emergency on <group>
      Then alice receives 200 to the re-INVITE [8]
      And every affiliated member of <group> but alice receives a re-INVITE [5]
      And its emergency-ind is false [5]
      And it is at normal priority [4-lowered]
      And its Resource-Priority is normal [4-bearer]
      And dave receives no request [3]
      And bob's client shows "emergency cancelled"
      And carol's client shows "emergency cancelled"

      Examples:
        | group  |
        | fire-1 |
        | fire-2 |

    Scenario: The alert is cancelled with the emergency
      Given alice and bob and carol are in a call on fire-2, as an emergency, with an alert
      When alice asks to cancel the emergency on fire-2 and alice's alert
      Then alice receives 200 to the re-INVITE [8]
      And every affiliated member of fire-2 but alice receives a re-INVITE [5]
      And its emergency-ind is false [5]
      And bob's client shows "alert cancelled"

    Scenario: The next call is an ordinary one
      Given alice and bob and carol are in a call on fire-2, as an emergency
      And alice asks to cancel the emergency on fire-2
      And alice receives 200 to the re-INVITE
      And alice and bob and carol all hang up
      When bob asks to call fire-2
      Then carol receives an INVITE [4]
      And it shows the group's state as normal [4]

    Scenario: A member who joined later is told too
      Given dave uses a simulated client
      And alice and bob and carol and dave are in a call on fire-1, as an emergency
      When alice asks to cancel the emergency on fire-1
      Then every affiliated member of fire-1 but alice receives a re-INVITE [5]
      And dave receives a re-INVITE [5]
      And its emergency-ind is false [5]

    Scenario Outline: The state of <group> outlives its call, and is cancelled in the next
      Given alice and bob and carol are in a call on <group>, as an emergency
      When alice and bob and carol all hang up
      Then no request says that emergency-ind is false [outlives]
      When bob asks to call <group>
      Then bob receives 200 [outlives]
      When carol asks to hang up
      And bob asks to cancel the emergency on <group>
      Then bob receives 200 to the re-INVITE [outlives, 8]
      And carol receives a request [outlives, 5]
      And its emergency-ind is false [outlives, 5]

      Examples:
        | group  |
        | fire-1 |
        | fire-2 |

  @client
  Rule: The client

    Scenario Outline: The user cancels the emergency on <group>
      Given alice is in a call with <group>, as an emergency
      When alice asks to cancel the emergency on <group>
      Then the participating function receives a re-INVITE [2]
      And its emergency-ind is false [2]
      When the participating function answers 200
      Then alice's MVES is clear [8-state]

      Examples:
        | group  |
        | fire-1 |
        | fire-2 |

    Scenario: The user cancels the alert too
      Given alice is in a call with fire-2, as an emergency, with an alert
      When alice asks to cancel the emergency on fire-2 and alice's alert
      Then the participating function receives a re-INVITE [2]
      And its alert-ind is false [2-alert]
      When the participating function answers 200
      Then alice's MVES is clear [8-state]

    Scenario Outline: Another user cancels the emergency on <group>
      Given bob is in a call with <group>
      And the participating function sends a re-INVITE in the dialog with:
        | mcvideo-calling-user-id | alice     |
        | emergency-ind           | true      |
        | alert-ind               | false     |
        | Resource-Priority       | emergency |
      And the participating function receives 200
      When the participating function sends a re-INVITE in the dialog with:
        | mcvideo-calling-user-id | alice  |
        | emergency-ind           | false  |
        | Resource-Priority       | normal |
      Then bob's client shows "emergency cancelled" [6]
      And the participating function receives 200 [7]

      Examples:
        | group  |
        | fire-1 |
        | fire-2 |
