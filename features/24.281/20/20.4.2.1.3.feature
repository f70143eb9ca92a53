@24.281/20.4.2.1.3 @client @needs-functional-alias
Feature: The client unbinds a functional alias from groups

  Scenario: A user without the right cannot unbind
    When erin asks to unbind trainee from fire-1
    Then erin's client tells of a refusal [denied.inform]
    And no MESSAGE is sent [denied.exit]

  Scenario: A user whose profile does not mention the right cannot unbind
    When kim asks to unbind cadet from fire-3
    Then kim's client tells of a refusal [denied.inform]
    And no MESSAGE is sent [denied.exit]

  Rule: The user has bound an alias

    Background:
      Given alice asks to bind chief to fire-1 and fire-2
      And the participating function answers the MESSAGE with 200

    Scenario: An alias is unbound from two groups
      When alice asks to unbind chief from fire-1 and fire-2
      Then the participating function receives a MESSAGE [8]
      And its Request-URI is the participating function [1]
      And it prefers the MCVideo service [2]
      And it insists on the MCVideo feature tag [3]
      And it insists on the MCVideo ICSI [4]
      And it has:
        | P-Preferred-Identity | alice                | [5]  |
        | request-type         | fa-group-binding-req | [6a] |
        | binding-ind          | false                | [6b] |
        | unbinding-fa-uri     | chief                | [6c] |
        | mcvideo-client-id    | alice's client ID    | [6d] |
        | resource list        | fire-1, fire-2       | [7]  |
      When the participating function answers 200
      Then alice's client shows "success" [on-2xx]

    Scenario: The user acts under another alias
      When alice asks to unbind chief from fire-1, as the alias deputy
      Then the participating function receives a MESSAGE
      And its unbinding-fa-uri is chief [6c]
      And its functional-alias-URI is deputy [6e]

    Scenario Outline: The unbinding is refused with <refusal>
      When alice asks to unbind chief from fire-1
      And the participating function answers <refusal>
      Then alice's client tells of a refusal [on-failure]
      And alice's client does not show "success" [on-failure]

      Examples:
        | refusal              |
        | 403 with warning 177 |
        | 480                  |
        | 500                  |
        | 603                  |

    Scenario: The groups are unbound one at a time, and one is bound again
      Given alice asks to unbind chief from fire-1
      And the participating function answers the MESSAGE with 200
      When alice asks to unbind chief from fire-2
      Then the participating function receives a MESSAGE [8]
      And it has:
        | binding-ind      | false  | [6b] |
        | unbinding-fa-uri | chief  | [6c] |
        | resource list    | fire-2 | [7]  |
      When the participating function answers 200
      Then alice's client shows "success" [on-2xx]
      When alice asks to bind deputy to fire-1
      Then the participating function receives a MESSAGE [20.4.2.1.2/8]
      And its binding-ind is true [20.4.2.1.2/6b]
      And its binding-fa-uri is deputy [20.4.2.1.2/6c]
