@24.281/9.2.2.4.1.1 @controlling
Feature: The controlling function takes a user into a chat call
  A call on booth takes two of its three members.

  Background:
    Given everyone accepts every request

  @controlling @server
  Scenario: Members join one by one, and nobody is invited
    When alice sends a group call to fire-1
    Then alice receives 200 [answer]
    And it meets clause 9.2.2.4.1.1
    And no INVITE is sent [alone]
    When bob sends a group call to fire-1
    Then bob receives 200 [answer]
    And it meets clause 9.2.2.4.1.1
    And no INVITE is sent [alone]

  @controlling @server
  Scenario: Joining affiliates a member, and a refusal does not
    When dave sends a group call to fire-1 with:
      | SDP/video | X-UNKNOWN |
      | SDP/audio | X-UNKNOWN |
    Then dave receives 488 [media]
    When erin sends a group call to fire-1
    Then erin receives 200 [12]
    And the rest applies only if it came
    And the rest applies only if it is a 2xx
    When alice sends an emergency alert to fire-1
    Then erin receives a MESSAGE [12]
    And dave receives no MESSAGE [12-refused]

  Scenario Outline: A call whose <field> is <value> is refused before the group is looked at
    When alice sends a group call to fire-1 with:
      | <field> | <value> |
    Then alice receives 403 [tags]
    When mallory sends a group call to fire-1 with:
      | <field> | <value> |
    Then mallory receives 403 [tags]
    And its warnings do not include 116 [tags]

    Examples:
      | field                           | value   |
      | Accept-Contact;+g.3gpp.mcvideo  | absent  |
      | Accept-Contact;+g.3gpp.icsi-ref | absent  |
      | Contact;isfocus                 | present |

  Scenario: Preconfigured use is checked before membership, and that before the media
    When uma sends a group call to reserve
    Then uma receives 403 with warning 167 [2A]
    When mallory sends a group call to reserve
    Then mallory receives 403 with warning 167 [2A]
    When mallory sends a group call to fire-1 with:
      | SDP/video | X-UNKNOWN |
      | SDP/audio | X-UNKNOWN |
    Then mallory receives 403 with warning 116 [6.3.5.2/member]

  Scenario: The refusal of a priority call says what was refused
    When erin sends a group call to fire-1 with:
      | emergency-ind     | true      |
      | alert-ind         | true      |
      | location          | present   |
      | Resource-Priority | emergency |
    Then erin receives 403 [4.6.1/aspects.5-status]
    And it has:
      | emergency-ind | false | [6] |
      | alert-ind     | false | [6] |
    When erin sends a group call to fire-1 with:
      | imminentperil-ind | true           |
      | Resource-Priority | imminent peril |
    Then erin receives 403 [7]
    And its imminentperil-ind is false [7]

  Scenario: A raised priority needs its indicator, or the group's state
    When alice sends a group call to fire-1 with:
      | Resource-Priority | emergency |
    Then alice receives 403 [8]
    When alice sends a group call to fire-1 with:
      | Resource-Priority | imminent peril |
    Then alice receives 403 [8]
    When alice sends a group call to fire-1 with:
      | imminentperil-ind | true           |
      | Resource-Priority | imminent peril |
    Then alice receives 200
    And every affiliated member of fire-1 but alice receives an INVITE [14]
    And its imminentperil-ind is true [14]
    When dave sends a group call to fire-1 with:
      | Resource-Priority | emergency |
    Then dave receives 403 [8]
    When dave sends a group call to fire-1 with:
      | Resource-Priority | imminent peril |
    Then dave receives 200 [8]

  @controlling @server
  Scenario: A full call has room again when somebody leaves
    Given uma is in a call with booth
    And vic is in a call with booth
    When wes sends a group call to booth
    Then wes receives 486 with warning 122 [full]
    When vic sends a BYE in the dialog
    And vic receives 200
    And wes sends a group call to booth
    Then wes receives 200 [full]

  Scenario: An emergency call reaches those who have joined and those who have not
    Given bob is in a call with fire-1
    When alice sends a group call to fire-1 with:
      | emergency-ind     | true      |
      | alert-ind         | false     |
      | Resource-Priority | emergency |
    Then alice receives 200 [answer]
    And carol receives an INVITE [13]
    And its emergency-ind is true [13]
    And bob receives a re-INVITE [13-joined]
    And its emergency-ind is true [13-joined]
    And no other INVITE is sent [13]
    When carol sends a BYE in the dialog
    And carol receives 200
    And alice sends a re-INVITE in the dialog with:
      | emergency-ind     | false  |
      | Resource-Priority | normal |
    And alice receives 200
    Then no INVITE is sent [alone]

  Scenario: A user who joins without the group's priority is given it
    Given alice is in a call with fire-1, as an emergency
    When dave sends a group call to fire-1
    Then dave receives 200
    And dave receives a request [13a]
    And the rest applies only if it came
    And it is at emergency priority [13a]
