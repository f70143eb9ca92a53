@24.281/9.2.1.4.5.1 @controlling
Feature: The controlling function takes a user back into a prearranged call

  @controlling @server
  Scenario: A called member leaves and comes back, and is in the same call
    Given everyone accepts every request
    And alice sends a group call to fire-2
    And bob receives an INVITE
    And its Contact becomes the remembered session
    And alice receives 200
    And carol receives an ACK
    And bob sends a BYE in the dialog
    And bob receives 200
    When bob sends a group call to fire-2 with:
      | Request-URI | the remembered session |
    Then bob receives 200 [answer]
    And no INVITE is sent [same-call]
    When alice sends a re-INVITE in the dialog with:
      | emergency-ind     | true      |
      | alert-ind         | false     |
      | Resource-Priority | emergency |
    Then bob receives a re-INVITE [same-call]

  Scenario: The call has ended
    Given alice is in a call with fire-2
    And its Contact becomes the remembered session
    And every call ends
    When alice sends a group call to fire-2 with:
      | Request-URI | the remembered session |
    Then alice receives 404 [ended]
    And no INVITE is sent [ended]

  Scenario: The media, the feature tags and the right to join are checked in that order
    Given uma sends a group call to command-net
    And vic answers 200
    And the other invited members answer 480
    And uma receives 200
    And its Contact becomes the remembered session
    When zara sends a group call to command-net with:
      | Request-URI                    | the remembered session |
      | SDP/video                      | X-UNKNOWN              |
      | SDP/audio                      | X-UNKNOWN              |
      | Accept-Contact;+g.3gpp.mcvideo | absent                 |
    Then zara receives 488 [media]
    When zara sends a group call to command-net with:
      | Request-URI                    | the remembered session |
      | Accept-Contact;+g.3gpp.mcvideo | absent                 |
    Then zara receives 403 [tags]
    And its warnings do not include 121 [tags]
    When zara sends a group call to command-net with:
      | Request-URI | the remembered session |
    Then zara receives 4xx or 6xx [6-right]
    And zara receives 403 with warning 121 [6]
    When yuri sends a group call to command-net with:
      | Request-URI | the remembered session |
    Then yuri receives 403 with warning 121 [6]
    When wes sends a group call to command-net with:
      | Request-URI | the remembered session |
    Then wes receives 200 [answer]

  Scenario: Knowing the session identity is not enough
    Given uma is in a call with squad
    And its Contact becomes the remembered session
    When yuri sends a group call to squad with:
      | Request-URI | the remembered session |
    Then yuri receives 403 with warning 120 [8]
    When mallory sends a group call to squad with:
      | Request-URI | the remembered session |
    Then mallory receives 4xx or 6xx [6-right]

  Scenario: The call is full
    Given uma sends a group call to cabin
    And zara answers 200
    And the other invited members answer 480
    And uma receives 200
    And its Contact becomes the remembered session
    When vic sends a group call to cabin with:
      | Request-URI | the remembered session |
    Then vic receives 486 with warning 122 [full]
