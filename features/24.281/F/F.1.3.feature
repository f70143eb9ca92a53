@24.281/F.1.3
Feature: The meaning of mcvideo-info

  @client
  Scenario Outline: A client's <type> call says what it is and wraps its values
    When alice asks to call <group>, as an emergency
    Then the participating function receives an INVITE
    And it meets clause F.1.3
    And its session-type is <type> or absent [values.2]
    And its mcvideo-request-uri is <group> or absent [values.3]
    And its mcvideo-client-id is alice's client ID or absent [values.17]

    Examples:
      | type        | group  |
      | chat        | fire-1 |
      | prearranged | fire-2 |

  @participating
  Scenario: The participating function names the caller and wraps the name
    When alice sends a group call to fire-1
    Then the controlling function receives an INVITE
    And it meets clause F.1.3
    And its mcvideo-calling-user-id is alice or absent [values.4]

  @client @needs-xml-protection
  Scenario: A client encrypts its values
    When alice asks to call fire-1, as an emergency
    Then the participating function receives an INVITE
    And it meets clause F.1.3
    And its mcvideo-request-uri is fire-1 or absent [values.3]

  @participating @needs-xml-protection
  Scenario: A participating function encrypts its values
    When alice sends a group call to fire-1
    Then the controlling function receives an INVITE
    And it meets clause F.1.3
    And its mcvideo-calling-user-id is alice or absent [values.4]

  @controlling @server @needs-xml-protection
  Scenario: A controlling function encrypts its values
    When alice sends a group call to fire-2
    Then bob receives an INVITE
    And it meets clause F.1.3
    And its mcvideo-calling-group-id is fire-2 or absent [values.6]

  @client @needs-end-to-end-security
  Scenario: A client takes a call whose signature verifies
    When the participating function offers alice a call from bob with a sound signature
    Then the participating function receives 200 [values.19a-i]

  @client @needs-end-to-end-security
  Scenario: A client turns down a call whose signature is forged
    When the participating function offers alice a call from bob with a forged signature
    Then the participating function receives 4xx or 5xx or 6xx [values.19a-i-forged]
    And the participating function receives 488 [values.19a-i]
    And any release-reason says that the signature failed [values.19a-i]

  @controlling @server
  Scenario: A call with no indicators is an ordinary call
    When alice sends a group call to fire-2
    Then bob receives an INVITE
    And it meets clause F.1.3
    And it has:
      | mcvideo-calling-group-id | absent or fire-2 | [values.6]         |
      | emergency-ind            | absent or false  | [absent-priority]  |
      | alert-ind                | absent or false  | [absent-priority]  |
      | imminentperil-ind        | absent or false  | [absent-priority]  |
      | broadcast-ind            | absent or false  | [absent-broadcast] |

  @controlling @server
  Scenario: A private call names no other called user
    When alice sends a private call to bob
    Then bob receives an INVITE
    And its mcvideo-request-uri is bob or absent [values.3b]
    And its mcvideo-called-party-id is bob or absent [values.5]

  @controlling @needs-first-to-answer
  Scenario: A first-to-answer call lists users unless it says otherwise
    When alice sends a first-to-answer call to bob and carol
    Then bob receives an INVITE [absent-alias]

  @controlling @server
  Scenario: A server ignores what it does not know
    Given everyone accepts every request
    When alice sends an emergency alert to fire-1 with:
      | mcvideo-info/mcvideo-Params/anyExt/next-year | 1 |
      | mcvideo-info/mcvideo-Params/@next-year       | 1 |
    Then alice receives 200 [unknown]

  @participating
  Scenario: A participating function ignores what it does not know
    When alice sends a private call to bob with:
      | mcvideo-info/mcvideo-Params/anyExt/next-year | 1 |
      | mcvideo-info/mcvideo-Params/@next-year       | 1 |
    Then the controlling function receives an INVITE [unknown]

  @client
  Scenario: A client ignores what it does not know
    When the participating function sends an emergency alert to alice and fire-1 with:
      | mcvideo-calling-user-id                      | bob |
      | mcvideo-info/mcvideo-Params/anyExt/next-year | 1   |
      | mcvideo-info/mcvideo-Params/@next-year       | 1   |
    Then the participating function receives 2xx [unknown]
