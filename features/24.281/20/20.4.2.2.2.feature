@24.281/20.4.2.2.2 @participating @needs-functional-alias
Feature: The participating function sends on the binding of a functional alias to groups

  Scenario Outline: An alias <kind> is sent on to the controlling function
    When alice sends an alias <kind> to fire-1 and fire-2 with:
      | <kind>-fa-uri | chief |
    Then the controlling function receives a MESSAGE [4a, <step>, 5, 15]
    And it has:
      | Request-URI             | the controlling function | [6]  |
      | mcvideo-info            | copied                   | [7]  |
      | mcvideo-calling-user-id | alice                    | [9]  |
      | resource list           | fire-1, fire-2           | [10] |
      | P-Asserted-Service      | the MCVideo ICSI         | [14] |
    And the identity that it passes on is alice [11]
    And it meets clause 20.4.2.2.2

    Examples:
      | kind      | step |
      | binding   | 4b   |
      | unbinding | 4c   |

  Scenario: The asserted identity names the sender, whatever the client claims
    When alice sends an alias binding to fire-1 with:
      | binding-fa-uri          | chief |
      | From                    | carol |
      | mcvideo-calling-user-id | carol |
    Then the controlling function receives a MESSAGE
    And its mcvideo-calling-user-id is alice [2, 9]

  @server
  Scenario: A user with no binding is unknown
    When zoe sends an alias binding to fire-1 with:
      | binding-fa-uri | chief |
    Then zoe receives 404 with warning 141 [3]
    And no MESSAGE is sent [3]

  @server
  Scenario Outline: An alias <kind> needs its right
    When erin sends an alias <kind> to fire-1 with:
      | <kind>-fa-uri | trainee |
    Then erin receives 403 with warning 176 [4a]
    And no MESSAGE is sent [4a]

    Examples:
      | kind      |
      | binding   |
      | unbinding |

  @server
  Scenario Outline: An alias <kind> needs <what>
    When alice sends an alias <kind> to fire-1 with:
      | <kind>-fa-uri | <alias> |
      | <field>       | <value> |
    Then alice receives 403 with warning 177 [<step>]
    And no MESSAGE is sent [<step>]

    Examples:
      | kind      | what                      | alias  | field            | value  | step |
      | binding   | its groups                | chief  | resource list    | absent | 4b   |
      | binding   | an indicator and an alias | absent | binding-ind      | absent | 4b   |
      | binding   | the alias to bind         | absent | unbinding-fa-uri | chief  | 4b   |
      | unbinding | its groups                | chief  | resource list    | absent | 4c   |
      | unbinding | the alias to unbind       | absent | binding-fa-uri   | chief  | 4c   |

  Scenario Outline: The sender's own alias is <fate>
    When alice sends an alias binding to fire-1 with:
      | binding-fa-uri       | chief   |
      | functional-alias-URI | <alias> |
    Then the controlling function receives a MESSAGE
    And its functional-alias-URI is <onward> [8]

    Examples:
      | fate                      | alias  | onward |
      | passed on if it is active | deputy | deputy |
      | removed if it is not      | spare  | absent |

  Scenario: Success is passed back with the controlling function's identity
    When alice sends an alias binding to fire-1 with:
      | binding-fa-uri | chief |
    And the controlling function answers 200
    Then alice receives 200 [on-2xx.1, on-2xx.2]
    And the identity that it passes on is copied [on-2xx.1a]

  Scenario Outline: The controlling function's <answer> reaches the client as <result>
    When alice sends an alias binding to fire-1 with:
      | binding-fa-uri | chief |
    And the controlling function answers <answer>
    Then alice receives <result> [<step>]

    Examples:
      | answer               | result               | step     |
      | 202                  | 200                  | on-2xx.1 |
      | 403 with warning 178 | 403 with warning 178 | on-error |
      | 501                  | 501                  | on-error |
      | 603                  | 603                  | on-error |

  @server
  Scenario Outline: A profile that leaves out the right allows no <kind>, whatever else it allows
    When kim sends an alias <kind> to fire-3 with:
      | <kind>-fa-uri | cadet |
    Then kim receives 403 with warning 176 [4a]
    And no MESSAGE is sent [4a]

    Examples:
      | kind      |
      | binding   |
      | unbinding |

  @server
  Scenario: A request with two faults is refused for the right before its missing groups
    When erin sends an alias binding to fire-1 with:
      | binding-fa-uri | trainee |
      | resource list  | absent  |
    Then erin receives 403 with warning 176 [4a]

  @server
  Scenario: Claiming to be a user with more rights gains none
    When erin sends an alias binding to fire-1 with:
      | binding-fa-uri | trainee |
    Then erin receives 403 with warning 176
    When erin sends an alias binding to fire-1 with:
      | binding-fa-uri          | trainee |
      | From                    | alice   |
      | mcvideo-calling-user-id | alice   |
    Then erin receives 403 with warning 176 [2]
    And no MESSAGE is sent [2]

  Scenario: An alias that is active for another user is removed
    When alice sends an alias unbinding to fire-1 with:
      | unbinding-fa-uri     | chief  |
      | functional-alias-URI | driver |
    Then the controlling function receives a MESSAGE
    And it has no functional-alias-URI [8]

  Scenario: Two users' requests that wait at once get their own answers
    When alice sends an alias binding to fire-1 with:
      | binding-fa-uri | chief |
    Then the controlling function receives a MESSAGE
    When bob sends an alias unbinding to fire-2 with:
      | unbinding-fa-uri | driver |
    Then the controlling function receives a MESSAGE [15]
    And it has:
      | unbinding-fa-uri        | driver | [7]  |
      | mcvideo-calling-user-id | bob    | [9]  |
      | resource list           | fire-2 | [10] |
    When the controlling function answers 200
    Then bob receives 200 [on-2xx.2]
    When the controlling function answers 403 with warning 178
    Then alice receives 403 with warning 178 [on-error]
