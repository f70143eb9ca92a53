@24.281/20.4.2.3.2 @controlling @needs-functional-alias
Feature: The controlling function binds a functional alias to groups

  Scenario: An alias is bound and unbound
    When alice sends an alias binding to fire-1 with:
      | binding-fa-uri | chief |
    Then alice receives 200 [2, 3, 7, 8]
    And it meets clause 20.4.2.3.2 [7a]
    When alice sends an alias unbinding to fire-1 with:
      | unbinding-fa-uri | chief |
    Then alice receives 200 [4, 7, 8]
    And it meets clause 20.4.2.3.2 [7a]

  Scenario: A request without the MCVideo ICSI is refused, and binds nothing
    When alice sends an alias binding to fire-1 with:
      | binding-fa-uri | chief                              |
      | Accept-Contact | *;+g.3gpp.mcvideo;require;explicit |
    Then alice receives 403 [2]
    When alice sends an alias binding to fire-1 with:
      | binding-fa-uri | deputy |
    Then alice receives 200 [2]

  @server
  Scenario Outline: An alias <kind> with no <field> is refused
    When alice sends an alias <kind> to fire-1 with:
      | <kind>-fa-uri | chief  |
      | <field>       | absent |
    Then alice receives 403 with warning 177 [<step>]

    Examples:
      | kind      | field            | step |
      | binding   | resource list    | 3    |
      | binding   | binding-ind      | 3    |
      | binding   | binding-fa-uri   | 3    |
      | unbinding | resource list    | 4    |
      | unbinding | unbinding-fa-uri | 4    |

  Scenario: The ICSI is checked before the target, and the other alias element is no target
    When alice sends an alias binding to fire-1 with:
      | Accept-Contact | *;+g.3gpp.icsi-ref="urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt";require;explicit |
    Then alice receives 403 [2]
    And its warnings do not include 177 [2]
    When alice sends an alias binding to fire-1 with:
      | unbinding-fa-uri | chief |
    Then alice receives 403 with warning 177 [3]
    When alice sends an alias unbinding to fire-1 with:
      | binding-fa-uri | chief |
    Then alice receives 403 with warning 177 [4]

  Rule: The user has bound an alias to two groups

    Background:
      Given alice sends an alias binding to fire-1 and fire-2 with:
        | binding-fa-uri | chief |
      And alice receives 200

    @server
    Scenario: Another alias cannot be bound to either, and the refusal binds nothing
      When alice sends an alias binding to fire-1 with:
        | binding-fa-uri | deputy |
      Then alice receives 403 with warning 178 [5, 6a]
      When alice sends an alias binding to quiet and fire-2 with:
        | binding-fa-uri | deputy |
      Then alice receives 403 with warning 178 [5, 6a]
      When alice sends an alias binding to quiet with:
        | binding-fa-uri | chief |
      Then alice receives 200 [5]

    @server
    Scenario: The same alias, another group and another user are no conflict
      When alice sends an alias binding to fire-1 with:
        | binding-fa-uri | chief |
      Then alice receives 200 [5]
      When alice sends an alias binding to quiet with:
        | binding-fa-uri | deputy |
      Then alice receives 200 [5]
      When bob sends an alias binding to fire-1 with:
        | binding-fa-uri | driver |
      Then bob receives 200 [5]

    Scenario: Unbinding another alias leaves the binding
      When alice sends an alias unbinding to fire-1 with:
        | unbinding-fa-uri | deputy |
      Then alice receives 200 or 403 [5]
      When alice sends an alias binding to fire-1 with:
        | binding-fa-uri | deputy |
      Then alice receives 403 with warning 178 [6b]

    @server
    Scenario: Unbinding frees the listed group only
      When alice sends an alias unbinding to fire-2 with:
        | unbinding-fa-uri | chief |
      Then alice receives 200
      When alice sends an alias binding to fire-2 with:
        | binding-fa-uri | deputy |
      Then alice receives 200 [6b]
      When alice sends an alias binding to fire-1 with:
        | binding-fa-uri | deputy |
      Then alice receives 403 with warning 178 [6b]

    @server
    Scenario: Unbinding frees every listed group, and leaves another alias's binding
      Given bob sends an alias binding to fire-1 with:
        | binding-fa-uri | driver |
      And bob receives 200
      And alice sends an alias binding to quiet with:
        | binding-fa-uri | deputy |
      And alice receives 200
      When alice sends an alias binding to fire-1 with:
        | binding-fa-uri | deputy |
      Then alice receives 403 with warning 178 [5, 6a]
      When alice sends an alias unbinding to fire-1 and fire-2 with:
        | unbinding-fa-uri | chief |
      Then alice receives 200 [8]
      When alice sends an alias binding to fire-1 and fire-2 with:
        | binding-fa-uri | deputy |
      Then alice receives 200 [6b]
      When alice sends an alias binding to quiet with:
        | binding-fa-uri | chief |
      Then alice receives 403 with warning 178 [6b]

    Scenario: Neither a refused unbinding nor another user's frees a group
      When alice sends an alias unbinding to fire-1 with:
        | unbinding-fa-uri | chief  |
        | Accept-Contact   | absent |
      Then alice receives 403 [2]
      Given bob sends an alias unbinding to fire-1 with:
        | unbinding-fa-uri | chief |
      And bob receives 2xx or 4xx
      When alice sends an alias binding to fire-1 with:
        | binding-fa-uri | deputy |
      Then alice receives 403 with warning 178 [6b]

    Scenario: A missing indicator is found before a conflict
      When alice sends an alias binding to fire-1 with:
        | binding-fa-uri | deputy |
        | binding-ind    | absent |
      Then alice receives 403 with warning 177 [3]
