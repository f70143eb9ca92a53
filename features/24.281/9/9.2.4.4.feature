@24.281/9.2.4.4 @controlling @needs-group-selection
Feature: The controlling function passes on a change of selected group

  @server
  Scenario: A change request reaches its target
    When alice sends a group change request to bob with:
      | mcvideo-request-uri | fire-1 |
    Then bob receives a MESSAGE [2A, 4, 12]
    And it has:
      | request-type             | group-selection-change-request | [7]  |
      | mcvideo-calling-user-id  | alice                          | [7]  |
      | mcvideo-calling-group-id | fire-1                         | [7a] |
      | mcvideo-request-uri      | bob                            | [7b] |
    And it does not have affiliation-required true [8a]
    When bob answers 200
    Then alice receives 200 [on-2xx]

  @server
  Scenario: A change response goes back to the user who asked
    When bob sends a group change response to alice with:
      | mcvideo-request-uri | fire-1 |
    Then alice receives a MESSAGE [4, 12]
    And it has:
      | response-type                 | group-selection-change-response | [7]  |
      | selected-group-change-outcome | success                         | [7]  |
      | mcvideo-calling-user-id       | bob                             | [7]  |
      | mcvideo-calling-group-id      | fire-1                          | [7a] |
      | mcvideo-request-uri           | alice                           | [7b] |

  Scenario: The function writes its own headers, and keeps elements that it does not know
    When alice sends a group change request to bob with:
      | mcvideo-request-uri                          | fire-1                                                           |
      | mcvideo-info/mcvideo-Params/anyExt/next-year | kept                                                             |
      | Accept-Contact                               | *;+g.3gpp.icsi-ref="urn%3Aurn-7%3A3gpp-service.ims.icsi.mcvideo" |
    Then bob receives a MESSAGE [2]
    And its Accept-Contact includes *;+g.3gpp.mcvideo;require;explicit [5]
    And its Accept-Contact includes *;+g.3gpp.icsi-ref="urn%3Aurn-7%3A3gpp-service.ims.icsi.mcvideo";require;explicit [6]
    And its mcvideo-info/mcvideo-Params/anyExt/next-year is kept [7-unknown]
    And its Request-URI is the terminating function [9]
    And its P-Asserted-Service is the MCVideo ICSI [10]
    And the identity that it passes on is copied [11]
    When bob answers 202
    Then alice receives 200 [on-2xx]

  Scenario Outline: A change <kind> with <case> is refused
    When alice sends a group change <kind> to bob with:
      | mcvideo-request-uri | fire-1  |
      | Accept-Contact      | <value> |
    Then alice receives 403 [2]
    And no MESSAGE is sent [2]

    Examples:
      | kind     | case                   | value                                                                           |
      | request  | the MCVideo tag alone  | *;+g.3gpp.mcvideo;require;explicit                                              |
      | response | no Accept-Contact      | absent                                                                          |
      | request  | another service's ICSI | *;+g.3gpp.icsi-ref="urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt";require;explicit |

  @server
  Scenario Outline: A change <kind> about a group kept for preconfigured use is refused
    When alice sends a group change <kind> to bob with:
      | mcvideo-request-uri | preconfigured |
    Then alice receives 403 with warning 167 [2A]
    And no MESSAGE is sent [2A]

    Examples:
      | kind     |
      | request  |
      | response |

  @server
  Scenario: A member who is not affiliated is told to affiliate
    When alice sends a group change request to dave with:
      | mcvideo-request-uri | fire-1 |
    Then dave receives a MESSAGE [3a-i]
    And its affiliation-required is true [8a]

  @server
  Scenario: Being asked affiliates nobody, and each group has its own affiliations
    Given everyone accepts every request
    And alice sends a group change request to dave with:
      | mcvideo-request-uri | fire-2 |
    And alice receives 200
    When alice sends a group change request to dave with:
      | mcvideo-request-uri | fire-2 |
    Then dave receives a MESSAGE [12]
    And its affiliation-required is true [8a]
    And its mcvideo-calling-group-id is fire-2 [7a]
    And no other MESSAGE is sent [12]
    When alice sends a group change request to dave with:
      | mcvideo-request-uri | quiet |
    Then alice receives 403 with warning 120 [3a-ii]

  Scenario: Only the target's affiliation counts, as it is at the time
    Given everyone accepts every request
    When dave sends a group change request to carol with:
      | mcvideo-request-uri | fire-1 |
    Then carol receives a MESSAGE [12]
    And it does not have affiliation-required true [8a]
    And dave receives 200 [on-2xx]
    Given dave sends an emergency alert to fire-1
    And dave receives 200
    And dave receives a MESSAGE
    When alice sends a group change request to dave with:
      | mcvideo-request-uri | fire-1 |
    Then dave receives a MESSAGE [12]
    And it does not have affiliation-required true [8a]
    When alice sends a group change request to dave with:
      | mcvideo-request-uri | fire-2 |
    Then dave receives a MESSAGE [12]
    And its affiliation-required is true [8a]

  @server
  Scenario: A user outside the group cannot be moved to it
    When alice sends a group change request to mallory with:
      | mcvideo-request-uri | fire-1 |
    Then alice receives 403 with warning 120 [3a-i, 3a-ii]
    And no MESSAGE is sent [3a-ii]

  Scenario: A member's namesake in another domain is outside the group
    When alice sends a group change request to bob-elsewhere with:
      | mcvideo-request-uri | fire-1 |
    Then alice receives 403 with warning 120 [3a-ii]
    And no MESSAGE is sent [3a-ii]

  Scenario: Of two grounds for refusal, the earlier step decides
    When alice sends a group change request to bob with:
      | mcvideo-request-uri | preconfigured |
      | Accept-Contact      | absent        |
    Then alice receives 403 [2]
    And its warnings do not include 167 [2]
    When alice sends a group change request to mallory with:
      | mcvideo-request-uri | preconfigured |
    Then alice receives 403 with warning 167 [2A]

  @server
  Scenario Outline: A change response reaches a <case>
    When bob sends a group change response to <user> with:
      | mcvideo-request-uri | fire-1 |
    Then <user> receives a MESSAGE [3a-ii]
    And it does not have affiliation-required true [8a]

    Examples:
      | case                         | user    |
      | member who is not affiliated | dave    |
      | user outside the group       | mallory |

  Scenario Outline: A refusal with <status> is passed back
    When alice sends a group change request to bob with:
      | mcvideo-request-uri | fire-1 |
    And bob answers <status>
    Then alice receives <status> [on-failure]

    Examples:
      | status |
      | 480    |
      | 501    |
      | 603    |

  Scenario: A request and a response pass at once, and each sender gets their own answer
    Given alice sends a group change request to bob with:
      | mcvideo-request-uri | fire-1 |
    And bob receives a MESSAGE
    When carol sends a group change response to dave with:
      | mcvideo-request-uri           | fire-2 |
      | mcvideo-calling-group-id      | fire-1 |
      | selected-group-change-outcome | fail   |
    Then dave receives a MESSAGE [12]
    And it has:
      | selected-group-change-outcome | fail   | [7]  |
      | mcvideo-calling-user-id       | carol  | [7]  |
      | mcvideo-calling-group-id      | fire-2 | [7a] |
    And the identity that it passes on is copied [11]
    When bob answers 200
    Then alice receives 200 [on-2xx]
    When dave answers 486
    Then carol receives 486 [on-failure]
