@24.281/13.2.3.2.1 @controlling @needs-video-push
Feature: The controlling function takes a one-to-one video push

  @server
  Scenario: The listed user is invited
    When alice sends a video push to bob with:
      | mcvideo-called-party-id | bob |
    Then bob receives an INVITE [1, 2, 3, 5]
    And it has:
      | session-type            | one-to-one video push | [5-content] |
      | mcvideo-calling-user-id | alice                 | [5-content] |
      | SDP                     | copied                | [5-content] |
    When bob answers 200
    Then bob receives an ACK [RFC3261/13/ack]

  Scenario: Two pushes have two session identities
    Given everyone accepts every request
    When alice sends a video push to bob with:
      | mcvideo-called-party-id | bob |
    Then alice receives 200
    And it has a Contact [4]
    And its Contact becomes the remembered session
    When carol sends a video push to dave with:
      | mcvideo-called-party-id | dave |
    Then carol receives 200
    And its Contact is not the remembered session [4]

  Scenario: A push to an identity that is not allocated is refused
    When alice sends a video push to bob with:
      | mcvideo-called-party-id | bob                             |
      | Request-URI             | "sip:unallocated@mcvet.invalid" |
    Then alice receives 3xx or 4xx or 5xx or 6xx [1]
    And no INVITE is sent [1]
    And alice receives 404 [1-status]

  @server
  Scenario Outline: The <side> is not authorised
    When <caller> sends a video push to <called> with:
      | mcvideo-called-party-id | <called> |
    Then <caller> receives 403 [<step>]
    And it has a Warning [<step>]
    And its Warning is 100 [<step>-warning]
    And no INVITE is sent [<step>]

    Examples:
      | side        | caller | called | step |
      | caller      | judy   | bob    | 2    |
      | called user | alice  | judy   | 3    |

  Scenario: The body names the users who need authorising, and a refusal bars neither user
    When alice sends a video push to bob with:
      | mcvideo-calling-user-id | judy |
      | mcvideo-called-party-id | bob  |
    Then alice receives 403 [2]
    When alice sends a video push to bob with:
      | mcvideo-called-party-id | judy |
    Then alice receives 403 [3]
    When alice sends a video push to bob with:
      | mcvideo-called-party-id | bob |
    Then bob receives an INVITE [5]

  Scenario: A second user's push reaches its own recipient, once, while the first rings
    Given alice sends a video push to bob with:
      | mcvideo-called-party-id | bob |
    And bob receives an INVITE
    When carol sends a video push to dave with:
      | mcvideo-called-party-id | dave |
    Then dave receives an INVITE [5]
    And its mcvideo-calling-user-id is carol [5-content]
    And no other INVITE is sent [5]
    When bob answers 200
    Then alice receives 200
    And carol receives no 2xx [4]
    And bob receives an ACK
    When bob sends a BYE in the dialog
    Then alice receives a BYE [6/release]
    And dave receives no CANCEL [4]
