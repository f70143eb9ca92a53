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

  @server
  Scenario: Claiming to be a user with a list gains no right
    When carol sends a group change request to bob with:
      | mcvideo-request-uri | fire-1 |
    Then carol receives 403 with warning 155
    When carol sends a group change request to bob with:
      | mcvideo-request-uri     | fire-1 |
      | From                    | alice  |
      | mcvideo-calling-user-id | alice  |
    Then carol receives 403 with warning 155 [2]
    And no MESSAGE is sent [2]

  Scenario: A listed user's namesake is refused, and a request about a later entry then goes on
    When alice sends a group change request to bob-elsewhere with:
      | mcvideo-request-uri | fire-1 |
    Then alice receives 403 with warning 155 [3a-ii]
    And no MESSAGE is sent [3a-ii]
    When alice sends a group change request to dave with:
      | mcvideo-request-uri | fire-2 |
    Then the controlling function receives a MESSAGE [3a-ii]
    And its mcvideo-request-uri is fire-2 [7]
    And its resource list is dave [8]

  Scenario: Two users' messages that wait at once get their own answers
    When alice sends a group change request to dave with:
      | mcvideo-request-uri | fire-1 |
    Then the controlling function receives a MESSAGE
    When bob sends a group change response to alice with:
      | mcvideo-request-uri           | fire-2 |
      | selected-group-change-outcome | fail   |
      | mcvideo-calling-user-id       | carol  |
    Then the controlling function receives a MESSAGE [14]
    And its selected-group-change-outcome is fail [7]
    And its mcvideo-calling-user-id is bob [9]
    When the controlling function answers 200
    Then bob receives 200 [on-2xx]
    When the controlling function answers 480
    Then alice receives 480 [on-error]
