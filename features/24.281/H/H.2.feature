@24.281/H.2
Feature: Routing of a group call
  Each row of the table is checked at the role that sends it. A row that a procedure makes binding cites that too.

  @client
  Scenario Outline: From the client to the originating function, on <group>
    When alice asks to call <group>
    Then the participating function receives an INVITE
    And it has:
      | Request-URI             | the participating function | [client-opf.uri]      |
      | P-Preferred-Identity    | alice                      | [client-opf.identity] |
      | mcvideo-request-uri     | <group>                    | [client-opf.group]    |
      | mcvideo-calling-user-id | absent                     | [client-opf.no-id]    |

    Examples:
      | group  |
      | fire-1 |
      | fire-2 |

  @participating
  Scenario Outline: From the originating function to the controlling function and back, on <group>
    When alice sends a group call to <group>
    Then the controlling function receives an INVITE [opf-cf.uri]
    And it has:
      | Request-URI             | the controlling function | [opf-cf.uri]                   |
      | mcvideo-request-uri     | <group>                  | [opf-cf.group, 6.3.2.1.3/8]    |
      | mcvideo-calling-user-id | alice                    | [opf-cf.caller]                |
    And the identity that it passes on is alice [opf-cf.identity, 6.3.2.1.3/4]
    When the controlling function answers 200
    Then alice receives 200 [opf-client.response]
    And its SDP answers the offer [opf-client.response]

    Examples:
      | group  |
      | fire-1 |
      | fire-2 |

  @participating
  Scenario: The caller's MCVideo ID comes from the binding, not from the client
    When alice sends a group call to fire-2 with:
      | mcvideo-calling-user-id | carol |
    Then the controlling function receives an INVITE
    And its mcvideo-calling-user-id is alice [opf-cf.caller]
    And its mcvideo-calling-user-id is alice or absent [F.1.3/values.4]

  @controlling
  Scenario: From the controlling function to each terminating function, and back to the originating one
    Given everyone accepts every request
    When alice sends a group call to fire-2
    Then every affiliated member of fire-2 but alice receives an INVITE [cf-tpf.called]
    And it has:
      | Request-URI              | the terminating function | [cf-tpf.uri]      |
      | P-Asserted-Identity      | the controlling function | [cf-tpf.identity] |
      | mcvideo-request-uri      | the recipient            | [cf-tpf.called]   |
      | mcvideo-calling-user-id  | alice                    | [cf-tpf.caller]   |
      | mcvideo-calling-group-id | fire-2                   | [cf-tpf.group]    |
    And alice receives 200 [cf-opf.response]
    And its SDP answers the offer [cf-opf.response]

  @controlling @needs-regroup
  Scenario: From the controlling function to a non-controlling function
    When alice sends a group call to regroup
    Then the non-controlling function receives an INVITE
    And it has:
      | Request-URI             | the non-controlling function | [cf-ncf.uri, 9.2.1.4.1.2/2]      |
      | P-Asserted-Identity     | the controlling function     | [cf-ncf.identity, 9.2.1.4.1.2/3] |
      | mcvideo-request-uri     | partner                      | [cf-ncf.group, 9.2.1.4.1.2/4a]   |
      | mcvideo-calling-user-id | alice                        | [cf-ncf.caller]                  |

  @participating
  Scenario: From the terminating function to the client, and back to the controlling function
    When the controlling function sends a group call to bob and fire-2 with:
      | mcvideo-calling-user-id | alice |
    Then bob receives an INVITE [tpf-client.uri]
    And it has:
      | Request-URI              | bob                      | [tpf-client.uri]      |
      | mcvideo-request-uri      | bob                      | [tpf-client.called]   |
      | mcvideo-calling-user-id  | alice                    | [tpf-client.caller]   |
      | mcvideo-calling-group-id | fire-2                   | [tpf-client.group]    |
    And the identity that it passes on is the controlling function [tpf-client.identity]
    When bob answers 200
    Then the controlling function receives 200
    And any mcvideo-called-party-id that it has is bob [tpf-cf.called]

  @participating @needs-regroup
  Scenario: From the terminating function back to a non-controlling function
    When the controlling function sends a group call to bob and partner with:
      | From                    | the non-controlling function |
      | P-Asserted-Identity     | the non-controlling function |
      | mcvideo-calling-user-id | carol                        |
    And bob answers 200
    Then the controlling function receives 200
    And any mcvideo-called-party-id that it has is bob [tpf-ncf.called]

  @client
  Scenario: From the called client back to the terminating function
    When the participating function sends a group call to bob and fire-2 with:
      | mcvideo-calling-user-id | alice |
      | Answer-Mode             | Auto  |
    Then the participating function receives 200
    And any mcvideo-called-party-id that it has is bob [client-tpf.called]

  @non-controlling @needs-regroup
  Scenario: From the non-controlling function back to the controlling function
    Given everyone accepts every request
    When the controlling function sends a group call to partner and regroup with:
      | mcvideo-calling-user-id | alice                               |
      | Recv-Info               | g.3gpp.mcvideo-transmission-request |
    Then the controlling function is accepted or is handed the members [ncf-cf.response]

  @server
  Scenario: Through a combined server, from client to client
    Given everyone accepts every request
    When alice sends a group call to fire-2
    Then every affiliated member of fire-2 but alice receives an INVITE [tpf-client.uri]
    And it has:
      | Request-URI              | the recipient            | [tpf-client.uri]      |
      | mcvideo-request-uri      | the recipient            | [tpf-client.called]   |
      | mcvideo-calling-user-id  | alice                    | [tpf-client.caller]   |
      | mcvideo-calling-group-id | fire-2                   | [tpf-client.group]    |
    And the identity that it passes on is the controlling function [tpf-client.identity]
    And alice receives 200 [opf-client.response]
    And its SDP answers the offer [opf-client.response]
