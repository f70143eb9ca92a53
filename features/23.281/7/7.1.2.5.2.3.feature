@23.281/7.1.2.5.2.3
Feature: A group's imminent peril is cancelled
  fire-1 is a chat group and fire-2 a prearranged one.

  @server
  Rule: The server, between three clients

    Background:
      Given alice and bob and carol use a simulated client

    Scenario Outline: Everyone in the call on <group> is told
      Given alice and bob and carol are in a call on <group>, as imminent peril
      When alice asks to cancel the imminent peril on <group>
      Then alice receives 200 to the re-INVITE [8]
      And every affiliated member of <group> but alice receives a re-INVITE [5]
      And its imminentperil-ind is false [5]
      And it is at normal priority [3-lowered]
      And its Resource-Priority is normal [3-bearer]
      And dave receives no request [4]
      And bob's client shows "imminent peril cancelled"
      And carol's client shows "imminent peril cancelled"

      Examples:
        | group  |
        | fire-1 |
        | fire-2 |

    Scenario: The next call is an ordinary one
      Given alice and bob and carol are in a call on fire-2, as imminent peril
      And alice asks to cancel the imminent peril on fire-2
      And alice receives 200 to the re-INVITE
      And alice and bob and carol all hang up
      When bob asks to call fire-2
      Then carol receives an INVITE [3]
      And it shows the group's state as normal [3]

    Scenario: A member who joined later is told too
      Given dave uses a simulated client
      And alice and bob and carol and dave are in a call on fire-1, as imminent peril
      When alice asks to cancel the imminent peril on fire-1
      Then every affiliated member of fire-1 but alice receives a re-INVITE [5]
      And dave receives a re-INVITE [5]
      And its imminentperil-ind is false [5]

    Scenario Outline: The state of <group> outlives its call, and is cancelled in the next
      Given alice and bob and carol are in a call on <group>, as imminent peril
      When alice and bob and carol all hang up
      Then no request says that imminentperil-ind is false [outlives]
      When bob asks to call <group>
      Then bob receives 200 [outlives]
      When carol asks to hang up
      And bob asks to cancel the imminent peril on <group>
      Then bob receives 200 to the re-INVITE [outlives, 8]
      And carol receives a request [outlives, 5]
      And its imminentperil-ind is false [outlives, 5]

      Examples:
        | group  |
        | fire-1 |
        | fire-2 |

  @client
  Rule: The client

    Scenario Outline: The user cancels the imminent peril on <group>
      Given alice is in a call with <group>, as imminent peril
      When alice asks to cancel the imminent peril on <group>
      Then the participating function receives a re-INVITE [2]
      And its imminentperil-ind is false [2]

      Examples:
        | group  |
        | fire-1 |
        | fire-2 |

    Scenario Outline: Another user cancels the imminent peril on <group>
      Given bob is in a call with <group>
      And the participating function sends a re-INVITE in the dialog with:
        | mcvideo-calling-user-id | alice          |
        | imminentperil-ind       | true           |
        | Resource-Priority       | imminent peril |
      And the participating function receives 200
      When the participating function sends a re-INVITE in the dialog with:
        | mcvideo-calling-user-id | alice  |
        | imminentperil-ind       | false  |
        | Resource-Priority       | normal |
      Then bob's client shows "imminent peril cancelled" [6]
      And the participating function receives 200 [7]

      Examples:
        | group  |
        | fire-1 |
        | fire-2 |
