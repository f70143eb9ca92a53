@24.281/22.3.2.2.1 @participating @needs-adhoc-call @needs-pre-established-session
Feature: The participating function originates an ad hoc group call over a pre-established session

  Scenario: A call to a list of users becomes an INVITE, whose outcome answers the REFER
    Given alice has a pre-established session
    When alice sends a REFER for an ad hoc call to bob and carol
    Then the controlling function receives an INVITE [4, 8, 17]
    And its Request-URI is the controlling function [6, 13]
    And its resource list is bob, carol [12]
    And its SDP/video includes H264 [12]
    And it meets clause 22.3.2.2.1
    When the controlling function answers 180
    Then alice receives no 1xx [on-1xx]
    And alice receives no 2xx [11]
    When the controlling function answers 200 with:
      | mcvideo-calling-group-id | "sip:adhoc-1@mcvet.invalid" |
    Then alice receives 200 [10, on-200.3]
    And its Refer-Sub is false [9]
    And its mcvideo-info is copied [on-200.2]
    And alice receives no NOTIFY [9]
    And the controlling function receives an ACK [RFC3261/13/ack]

  Scenario: A call by criteria needs no list
    Given alice has a pre-established session
    When alice sends a REFER for an ad hoc call with:
      | call-participants-criteria | "fire-1" |
    Then the controlling function receives an INVITE [17]
    And its call-participants-criteria is "fire-1" [12]

  Scenario: A call after an alert names the alert's group
    Given alice has a pre-established session
    When alice sends a REFER for an ad hoc call to incident with:
      | adhoc-grp-emg-alert-grp-ind | true |
    Then the controlling function receives an INVITE
    And its mcvideo-request-uri is incident [12a]
    And it has no resource list [12a]

  @server
  Scenario: The asserted identity says whose profile applies, whatever the client claims
    Given erin has a pre-established session
    When erin sends a REFER for an ad hoc call to bob and carol
    Then erin receives 403 with warning 185
    When erin sends a REFER for an ad hoc call to bob and carol with:
      | REFER From              | alice |
      | mcvideo-calling-user-id | alice |
    Then erin receives 403 with warning 185 [2]
    And no INVITE is sent [2]

  @server
  Scenario: A user with no binding is unknown
    Given alice has a pre-established session
    When zoe sends a REFER for an ad hoc call to bob and carol
    Then zoe receives 404 with warning 141 [3]
    And no INVITE is sent [3]

  @server
  Scenario: Local policy may bar a user
    Given judy has a pre-established session
    When judy sends a REFER for an ad hoc call to bob and carol
    Then judy receives 403 with warning 184 [4]
    And no INVITE is sent [4]

  @server
  Scenario: A user may have no more group calls than the profile says
    Given heidi has a pre-established session
    And heidi has started an ad hoc call with bob by REFER
    When heidi sends a REFER for an ad hoc call to carol
    Then heidi receives 486 with warning 103 [5]
    And no INVITE is sent [5]

  Scenario: An on-demand group call counts towards that limit until it ends
    Given heidi is in a call with fire-1
    And heidi has a pre-established session
    When heidi sends a REFER for an ad hoc call to carol
    Then heidi receives 486 with warning 103 [5]
    When the controlling function sends a BYE in the dialog
    Then the controlling function receives 200
    When heidi sends a REFER for an ad hoc call to carol
    Then the controlling function receives an INVITE [5]

  @server
  Scenario: A user with no controlling function cannot call
    Given ivan has a pre-established session
    When ivan sends a REFER for an ad hoc call to bob and carol
    Then ivan receives 404 with warning 142 [7]
    And no INVITE is sent [7]

  @server
  Scenario: The right to make private calls is no right to make ad hoc calls
    Given frank has a pre-established session
    When frank sends a REFER for an ad hoc call to bob and carol
    Then frank receives 403 with warning 185 [8]
    And no INVITE is sent [8]

  @server
  Scenario: A user without the right makes no ad hoc call
    Given erin has a pre-established session
    When erin sends a REFER for an ad hoc call to bob and carol
    Then erin receives 403 with warning 185 [8]
    And no INVITE is sent [8]

  Scenario: The priority is passed on, and the answer modes are not
    Given alice has a pre-established session
    When alice sends a REFER for an ad hoc call to bob and carol with:
      | Answer-Mode             | Auto   |
      | Priv-Answer-Mode        | Auto   |
      | REFER Resource-Priority | normal |
    Then the controlling function receives an INVITE
    And it has no Answer-Mode [14a]
    And it has no Priv-Answer-Mode [14b]
    And its Resource-Priority is normal [15]

  Scenario: The location of a caller who asks to transmit is passed on
    Given alice has a pre-established session
    When alice sends a REFER for an ad hoc call to bob and carol with:
      | SDP/mc_implicit_request | present |
      | location                | present |
    Then the controlling function receives an INVITE
    And its location is copied [16]
    And it has an SDP/mc_implicit_request [12-form]

  Scenario: A caller who asks to transmit is given the location that was reported before
    Given alice has a pre-established session
    And alice sends a plain MESSAGE with:
      | location | present |
    And alice receives 2xx
    When alice sends a REFER for an ad hoc call to bob and carol with:
      | SDP/mc_implicit_request | present |
    Then the controlling function receives an INVITE
    And it has a location/Report [16-stored]

  Scenario Outline: A refusal with <status> is passed back
    Given alice has a pre-established session
    When alice sends a REFER for an ad hoc call to bob and carol
    And the controlling function answers <status>
    Then alice receives 4xx or 5xx or 6xx [on-error.1, on-error.2]
    And alice receives <status> [on-error.1-status]

    Examples:
      | status |
      | 480    |
      | 501    |
      | 603    |

  @server
  Scenario: A profile that leaves out the right allows no ad hoc call, whatever else it allows
    Given nina has a pre-established session
    When nina sends a REFER for an ad hoc call to bob and carol
    Then nina receives 403 with warning 185 [8]
    And no INVITE is sent [8]

  Scenario: A call over the earlier of two sessions is that user's, and keeps its emergency priority
    Given alice has a pre-established session
    And erin has a pre-established session
    When alice sends a REFER for an ad hoc call to carol and dave with:
      | mcvideo-calling-user-id | erin      |
      | emergency-ind           | true      |
      | alert-ind               | false     |
      | REFER Resource-Priority | emergency |
    Then the controlling function receives an INVITE [2]
    And its mcvideo-calling-user-id is alice [2]
    And its resource list is carol, dave [12]
    And its Resource-Priority is emergency [15]

  Scenario: Neither another user's call nor a refused one counts towards the limit
    Given alice has a pre-established session
    And alice has started an ad hoc call with bob by REFER
    And heidi has a pre-established session
    When heidi sends a REFER for an ad hoc call to carol
    Then the controlling function receives an INVITE [5]
    When the controlling function answers 480
    Then heidi receives 4xx or 5xx or 6xx [on-error.2]
    When heidi sends a REFER for an ad hoc call to dave
    Then the controlling function receives an INVITE [5]

  Scenario: Two users' calls that wait at once get their own answers
    Given alice has a pre-established session
    And carol has a pre-established session
    When alice sends a REFER for an ad hoc call to bob
    Then the controlling function receives an INVITE
    When carol sends a REFER for an ad hoc call to dave
    Then the controlling function receives an INVITE [17]
    When the controlling function answers 200 in the first call with:
      | mcvideo-calling-group-id | "sip:adhoc-2@mcvet.invalid" |
    Then alice receives 200 [on-200.3]
    And its mcvideo-calling-group-id is "sip:adhoc-2@mcvet.invalid" [on-200.2]
    When the controlling function answers 486 in the second call
    Then carol receives 4xx or 5xx or 6xx [on-error.2]
