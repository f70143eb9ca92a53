@24.281/9.2.4.3.1 @participating @needs-group-selection
Feature: The participating function sends on a change of a user's selected group

  Scenario: A request is sent on to the group's controlling function
    When alice sends a group change request to bob with:
      | mcvideo-request-uri | fire-1                                                                            |
      | Accept-Contact      | *;+g.3gpp.icsi-ref="urn%3Aurn-7%3A3gpp-service.ims.icsi.mcvideo";require;explicit |
    Then the controlling function receives a MESSAGE [3a-i, 3a-ii, 5, 14]
    And it has:
      | Request-URI             | the controlling function | [4, 6] |
      | mcvideo-info            | copied                   | [7]    |
      | resource list           | bob                      | [8]    |
      | mcvideo-calling-user-id | alice                    | [9]    |
      | P-Asserted-Service      | the MCVideo ICSI         | [13]   |
    And the identity that it passes on is alice [10]
    And it meets clause 9.2.4.3.1

  Scenario: The asserted identity names the sender, whatever the client claims
    When alice sends a group change request to bob with:
      | mcvideo-request-uri     | fire-1 |
      | From                    | carol  |
      | mcvideo-calling-user-id | carol  |
    Then the controlling function receives a MESSAGE
    And its mcvideo-calling-user-id is alice [2, 9]

  @server
  Scenario: A user with no binding is refused
    When zoe sends a group change response to alice with:
      | mcvideo-request-uri | fire-1 |
    Then zoe receives 4xx or 6xx [2]
    And no MESSAGE is sent [2]

  @server
  Scenario: A user with no list changes nobody's group
    When carol sends a group change request to bob with:
      | mcvideo-request-uri | fire-1 |
    Then carol receives 403 with warning 155 [3a-i]
    And no MESSAGE is sent [3a-i]

  @server
  Scenario: A user with a list changes no group outside it
    When alice sends a group change request to carol with:
      | mcvideo-request-uri | fire-1 |
    Then alice receives 403 with warning 155 [3a-ii]
    And no MESSAGE is sent [3a-ii]

  Scenario: The response to a request needs no list
    When bob sends a group change response to alice with:
      | mcvideo-request-uri | fire-1 |
    Then the controlling function receives a MESSAGE [3a-i]
    And its mcvideo-info is copied [7]
    And its resource list is alice [8]

  Scenario Outline: The controlling function's <answer> reaches the client as <result>
    When alice sends a group change request to bob with:
      | mcvideo-request-uri | fire-1 |
    And the controlling function answers <answer>
    Then alice receives <result> [<step>]

    Examples:
      | answer               | result               | step     |
      | 200                  | 200                  | on-2xx   |
      | 202                  | 200                  | on-2xx   |
      | 403 with warning 120 | 403 with warning 120 | on-error |
      | 501                  | 501                  | on-error |
      | 603                  | 603                  | on-error |
