@24.281/9.2.1.4.2 @controlling @server
Feature: The controlling function takes a call on a prearranged group
  squad has the affiliated members uma, vic, wes and zara, and yuri, who is not affiliated. In command-net, wes may not
  start a call, zara may not join one, and yuri may do neither. A call on cabin takes two, and zara is required in it.

  Scenario: The affiliated members are invited, and the caller is answered
    When uma sends a group call to squad with:
      | SDP/mc_implicit_request | present |
    Then every affiliated member of squad but uma receives an INVITE [13g]
    And yuri receives no INVITE [13g-only]
    And uma receives no INVITE [13g-only]
    When the other invited members answer 200
    Then uma receives 200 [answer]
    And its warnings do not include 123 [join-warning]
    And its warnings do not include 122 [13g-warning]
    And it has an SDP/mc_implicit_request [implicit]

  Scenario: Two groups have a call at once, and then the first has another
    Given everyone accepts every request
    And alice is in a call with fire-2
    When vic sends a group call to squad
    Then every affiliated member of squad but vic receives an INVITE [13g]
    And its mcvideo-calling-group-id is squad [H.2/cf-tpf.group]
    And vic receives 200 [answer]
    And its warnings do not include 123 [join-warning]
    When every call ends
    And carol sends a group call to fire-2
    Then every affiliated member of fire-2 but carol receives an INVITE [13g]
    And its mcvideo-calling-user-id is carol [H.2/cf-tpf.caller]
    And carol receives 200 [answer]
    And its warnings do not include 123 [join-warning]

  Scenario: The call goes on past a member who refuses, and takes in one who answers late
    When uma sends a group call to squad
    And every affiliated member of squad but uma receives an INVITE
    And vic answers 486
    And zara answers 200
    And wes answers 200
    Then uma receives 200 [refuser]
    And no BYE is sent [refuser]
    And no CANCEL is sent [refuser]

  # Behind a terminating function, the caller may have been answered on the strength of an unconfirmed 183.
  @controlling
  Scenario: Every member refuses, and the next call starts afresh
    When alice sends a group call to fire-2
    And every affiliated member of fire-2 but alice receives an INVITE
    And bob answers 486
    And carol answers 480 with warning 110
    Then alice receives 4xx or 6xx [nobody]
    And the rest applies only if it came
    And the rest applies only if it is a 4xx or 6xx
    When alice sends a group call to fire-2
    Then every affiliated member of fire-2 but alice receives an INVITE [13g]

  @controlling
  Scenario: The media are checked first, then the feature tags, and then the group
    When mallory sends a group call to fire-2 with:
      | SDP/video                      | X-UNKNOWN |
      | SDP/audio                      | X-UNKNOWN |
      | Accept-Contact;+g.3gpp.mcvideo | absent    |
    Then mallory receives 488 [media]
    When mallory sends a group call to fire-2 with:
      | Accept-Contact;+g.3gpp.mcvideo | absent |
    Then mallory receives 403 [tags]
    And its warnings do not include 116 [tags]
    When alice sends a group call to fire-2 with:
      | SDP/video | X-UNKNOWN |
      | SDP/audio | X-UNKNOWN |
    Then alice receives 488 [media]
    And no INVITE is sent [media]

  Scenario Outline: A call whose Accept-Contact lacks <tag> is refused
    Given everyone accepts every request
    When alice sends a group call to fire-2 with:
      | Accept-Contact;<tag> | absent |
    Then alice receives 403 [tags]
    And no INVITE is sent [tags]

    Examples:
      | tag              |
      | +g.3gpp.mcvideo  |
      | +g.3gpp.icsi-ref |

  Scenario: A group for preconfigured use takes no call, though an outsider is refused as such
    Given everyone accepts every request
    When alice sends a group call to preconfigured
    Then alice receives 403 with warning 167 [5]
    And no INVITE is sent [5]
    When mallory sends a group call to preconfigured
    Then mallory receives 403 with warning 116 [6.3.5.2/member]

  # erin is not affiliated either.
  @controlling
  Scenario: The refusal of a priority call says what was refused
    When erin sends a group call to fire-2 with:
      | emergency-ind     | true      |
      | alert-ind         | true      |
      | location          | present   |
      | Resource-Priority | emergency |
    Then erin receives 403 [4.6.1/aspects.5-status]
    And it has:
      | emergency-ind | false | [10] |
      | alert-ind     | false | [10] |
    When erin sends a group call to fire-2 with:
      | imminentperil-ind | true           |
      | Resource-Priority | imminent peril |
    Then erin receives 403 [11]
    And its imminentperil-ind is false [11]

  Scenario: A member who is not affiliated can neither start the call nor join it
    Given everyone accepts every request
    When dave sends a group call to fire-2
    Then dave receives 403 with warning 120 [13a]
    And no INVITE is sent [13a]
    When alice sends a group call to fire-2
    Then alice receives 200 [answer]
    And dave receives no INVITE [13a-state]
    When dave sends a group call to fire-2
    Then dave receives 403 with warning 120 [13a]

  Scenario: Only the right to start a call counts for starting one, and affiliation is checked before it
    Given everyone accepts every request
    When yuri sends a group call to command-net
    Then yuri receives 403 with warning 120 [13a]
    When wes sends a group call to command-net
    Then wes receives 4xx or 6xx [13b-right]
    And wes receives 403 with warning 119 [13b]
    And no INVITE is sent [13b-right]
    When zara sends a group call to command-net
    Then zara receives 200 [13b]

  Scenario: Only the right to join a call counts for joining one, and affiliation is checked before it
    Given uma sends a group call to command-net
    And vic answers 200
    And the other invited members answer 480
    And uma receives 200
    When yuri sends a group call to command-net
    Then yuri receives 403 with warning 120 [13a]
    When zara sends a group call to command-net
    Then zara receives 4xx or 6xx [14b-right]
    And zara receives 403 with warning 121 [14b]
    When wes sends a group call to command-net
    Then wes receives 200 [14b]

  Scenario: A member who turned the call down joins it later
    Given alice sends a group call to fire-2
    And carol answers 486
    And bob answers 200
    And alice receives 200
    When carol sends a group call to fire-2
    Then carol receives 200 [join]
    And its Warning is 123 [join-warning]
    And no INVITE is sent [join-only]

  # The limit may or may not count the caller.
  Scenario: A group has more members than its call takes
    When uma sends a group call to cabin
    Then zara receives an INVITE [13g-limit]
    And 0 to 1 of vic and wes are invited [13g-limit]
    When zara answers 200
    And the other invited members answer 480
    Then uma receives 200 [answer]
    And its Warning is 122 [13g-warning]
    When wes sends a group call to cabin
    Then wes receives 486 with warning 122 [full]
