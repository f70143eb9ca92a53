@24.281/20.4.2.1.2 @client @needs-functional-alias
Feature: The client binds a functional alias to groups

  Scenario: A user without the right cannot bind
    When erin asks to bind trainee to fire-1
    Then erin's client tells of a refusal [denied.inform]
    And no MESSAGE is sent [denied.exit]

  Scenario: A user whose profile does not mention the right cannot bind
    When kim asks to bind cadet to fire-3
    Then kim's client tells of a refusal [denied.inform]
    And no MESSAGE is sent [denied.exit]

  Scenario: Another user's alias cannot be bound
    When alice asks to bind driver to fire-1
    Then alice's client tells of a refusal [inactive.inform]
    And no MESSAGE is sent [inactive.exit]

  Scenario: An alias can be bound only while it is active
    Given the participating function accepts every request
    When alice asks to activate spare
    Then the participating function receives a PUBLISH
    When the participating function confirms the aliases
    And alice asks to bind spare to fire-1
    Then the participating function receives a MESSAGE [8]
    When alice asks to deactivate spare
    Then the participating function receives a PUBLISH
    When the participating function reports spare as inactive
    And alice asks to bind spare to fire-2
    Then alice's client tells of a refusal [inactive.inform]
    And no MESSAGE is sent [inactive.exit]

  Scenario: An alias is bound to two groups
    When alice asks to bind chief to fire-1 and fire-2
    Then the participating function receives a MESSAGE
    And its Request-URI is the participating function [1]
    And it prefers the MCVideo service [2]
    And it insists on the MCVideo feature tag [3]
    And it insists on the MCVideo ICSI [4]
    And it has:
      | P-Preferred-Identity | alice                | [5]  |
      | request-type         | fa-group-binding-req | [6a] |
      | binding-ind          | true                 | [6b] |
      | binding-fa-uri       | chief                | [6c] |
      | mcvideo-client-id    | alice's client ID    | [6d] |
      | resource list        | fire-1, fire-2       | [7]  |
    When the participating function answers 200
    Then alice's client shows "success" [on-2xx]

  Scenario: The user acts under another alias
    When alice asks to bind chief to fire-1, as the alias deputy
    Then the participating function receives a MESSAGE
    And its binding-fa-uri is chief [6c]
    And its functional-alias-URI is deputy [6e]

  Scenario Outline: The binding is refused with <refusal>
    When alice asks to bind chief to fire-1
    And the participating function answers <refusal>
    Then alice's client tells of a refusal [on-failure]
    And alice's client does not show "success" [on-failure]

    Examples:
      | refusal              |
      | 403 with warning 178 |
      | 480                  |
      | 500                  |
      | 603                  |

  Scenario: Each binding has its own alias, groups and outcome
    Given alice asks to bind chief to fire-1, as the alias deputy
    And the participating function answers the MESSAGE with 403
    When alice asks to bind deputy to fire-2, as the alias chief
    Then the participating function receives a MESSAGE [8]
    And it has:
      | binding-fa-uri       | deputy | [6c] |
      | functional-alias-URI | chief  | [6e] |
      | resource list        | fire-2 | [7]  |
    When the participating function answers 200
    Then alice's client shows "success" [on-2xx]
    When alice asks to bind chief to fire-1
    Then the participating function receives a MESSAGE [8]
    When the participating function answers 403
    Then alice's client tells of a refusal [on-failure]
    And alice's client does not show "success" [on-failure]

  Scenario: An alias whose activation was refused cannot be bound
    Given alice asks to activate spare
    And the participating function answers the PUBLISH with 403
    And alice has seen all that the client showed
    When alice asks to bind spare to fire-1
    Then alice's client tells of a refusal [inactive.inform]
    And no MESSAGE is sent [inactive.exit]
