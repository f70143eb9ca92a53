@24.281/H.3
Feature: Routing a private call

  @client
  Scenario: The calling client
    When alice asks to call bob
    Then the participating function receives an INVITE
    And it has:
      | Request-URI          | the participating function | [1-uri]      |
      | P-Preferred-Identity | alice                      | [1-identity] |
      | resource list        | bob                        | [1-called]   |

  @participating
  Scenario: The originating participating function
    When alice sends a private call to bob
    Then the controlling function receives an INVITE
    And it has:
      | Request-URI             | the controlling function | [2-uri]      |
      | resource list           | bob                      | [2-called]   |
      | mcvideo-calling-user-id | alice                    | [2-calling]  |
    And the identity that it passes on is alice [2-identity]
    When the controlling function answers 200 with:
      | mcvideo-called-party-id | bob |
    Then alice receives 200
    And any mcvideo-called-party-id that it has is bob [8]

  @controlling
  Scenario: The controlling function
    When alice sends a private call to bob
    Then bob receives an INVITE [3-called]
    And it has:
      | Request-URI             | the terminating function | [3-uri]      |
      | mcvideo-calling-user-id | alice                    | [3-calling]  |
    And the identity that it passes on is copied [3-identity]
    And it names bob as the called user [3-called]
    When bob answers 200
    Then alice receives 200
    And any mcvideo-called-party-id that it has is bob [7]

  @participating
  Scenario: The terminating participating function
    When the controlling function sends a private call to bob with:
      | P-Asserted-Identity     | alice  |
      | Answer-Mode             | Manual |
      | mcvideo-calling-user-id | alice  |
      | mcvideo-called-party-id | bob    |
    Then bob receives an INVITE [4-uri]
    And it has:
      | mcvideo-calling-user-id | alice | [4-calling]  |
    And the identity that it passes on is alice [4-identity]
    And it names bob as the called user [4-called]
    When bob answers 200
    Then the controlling function receives 200
    And any mcvideo-called-party-id that it has is bob [6]

  @client
  Scenario: The called client
    When the participating function sends a private call to bob with:
      | P-Asserted-Identity     | alice  |
      | Answer-Mode             | Manual |
      | mcvideo-calling-user-id | alice  |
      | mcvideo-called-party-id | bob    |
    And bob answers if the client waits for that
    Then the participating function receives 200
    And any mcvideo-called-party-id that it has is bob [5]

  @server
  Scenario: From client to client
    When alice sends a private call to bob with:
      | Answer-Mode | Manual |
    Then bob receives an INVITE [4-uri]
    And it has:
      | mcvideo-calling-user-id | alice | [4-calling]  |
    And the identity that it passes on is alice [4-identity]
    And it names bob as the called user [4-called]
    When bob answers 200
    Then alice receives 200
    And any mcvideo-called-party-id that it has is bob [8]
