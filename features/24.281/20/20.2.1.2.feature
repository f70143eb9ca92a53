@24.281/20.2.1.2 @client @needs-functional-alias
Feature: The client activates and deactivates functional aliases

  Background:
    Given the participating function accepts every request

  Scenario: Two aliases are activated, and one is deactivated
    When alice asks to activate spare and gatekeeper
    Then the participating function receives a PUBLISH [publish]
    And it prefers the MCVideo service [3]
    And it publishes the aliases spare and gatekeeper [6a]
    And it publishes alice's client ID [6b]
    And it has:
      | Event                                                | presence                   | [publish] |
      | Request-URI                                          | the participating function | [1]       |
      | mcvideo-request-uri                                  | alice                      | [2]       |
      | Expires                                              | 4294967295                 | [4]       |
      | PIDF                                                 | present                    | [6]       |
      | PIDF/@entity                                         | alice                      | [6-form]  |
      | PIDF/tuple/status/functionalAlias/@functionalAliasID | including spare            | [6-form]  |
      | PIDF/tuple/@id                                       | alice's client ID          | [6-form]  |
      | PIDF/tuple/status/functionalAlias/@status            | absent                     | [6c]      |
      | PIDF/tuple/status/functionalAlias/@expires           | absent                     | [6c]      |
      | PIDF/p-id-fa                                         | present                    | [6e]      |
    And any PIDF/@entity that it has is alice [6-user]
    And its PIDF/p-id-fa becomes the remembered identifier
    When the participating function confirms the aliases
    # No area activated this alias, so the user may deactivate it.
    And alice asks to deactivate gatekeeper
    Then the participating function receives a PUBLISH [publish]
    And it publishes alice's client ID [6b]
    And it has:
      | Request-URI         | the participating function    | [1]  |
      | mcvideo-request-uri | alice                         | [2]  |
      | Expires             | 0                             | [5]  |
      | PIDF                | present                       | [6]  |
      | PIDF/p-id-fa        | not the remembered identifier | [6e] |

  Scenario: An area activates an alias, and only leaving it deactivates the alias
    When alice enters the area of gatekeeper
    Then the participating function receives a PUBLISH [location]
    And its Expires is 4294967295 [4]
    And it publishes the alias gatekeeper [6a]
    When the participating function confirms the aliases
    And alice asks to deactivate gatekeeper
    Then no PUBLISH is sent [suppress]
    When alice leaves the area of gatekeeper
    Then the participating function receives a PUBLISH [location]
    And its Expires is 0 [5]

  Scenario: An alias that another user holds is taken over
    Given alice asks to activate spare
    And the participating function receives a PUBLISH
    And the participating function offers to let spare be taken over
    When alice asks to take over spare
    Then the participating function receives a PUBLISH [publish]
    And its Expires is 4294967295 [4]
    And it publishes the alias spare [6a]
    And it publishes a take-over [6d]
    And it has no PIDF/tuple/status/functionalAlias/@status [6c]

  Scenario: An alias is activated after another was deactivated
    Given alice asks to activate spare
    And the participating function receives a PUBLISH
    And the participating function confirms the aliases
    And alice asks to deactivate spare
    And the participating function receives a PUBLISH
    And its PIDF/p-id-fa becomes the remembered identifier
    And the participating function reports spare as inactive
    When alice asks to activate gatekeeper
    Then the participating function receives a PUBLISH [publish]
    And it publishes the alias gatekeeper [6a]
    And it has:
      | Expires                                   | 4294967295                    | [4]  |
      | PIDF/tuple/status/functionalAlias/@status | absent                        | [6c] |
      | PIDF/p-id-fa                              | not the remembered identifier | [6e] |

  Scenario: An area holds only the alias that it activated
    Given alice asks to activate spare
    And the participating function receives a PUBLISH
    And the participating function confirms the aliases
    And alice enters the area of gatekeeper
    And the participating function receives a PUBLISH
    And the participating function confirms the aliases
    When alice asks to deactivate spare
    Then the participating function receives a PUBLISH [publish]
    And its Expires is 0 [5]

  # The client chooses how near the expiry it acts. The wait allows for a clock that is a minute behind mcvet's.
  @slow
  Scenario: An alias that is about to expire is refreshed
    Given alice asks to activate spare
    And the participating function receives a PUBLISH
    When the participating function confirms the aliases for 30 seconds
    Then the participating function receives a PUBLISH within 90 seconds [refresh]
    And it publishes the alias spare [refresh]
    And its Expires is not 0 [refresh]
