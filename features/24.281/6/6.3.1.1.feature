@24.281/6.3.1.1
Feature: The server tells the kinds of initial INVITE apart
  What a function takes an INVITE for shows in where the call goes next.

  @participating
  Rule: The participating function goes by the Request-URI

    Scenario: An INVITE to its own identity goes on to the controlling function
      When alice sends a private call to bob with:
        | Request-URI | the participating function |
      Then the controlling function receives an INVITE [originating]
      And bob receives no INVITE [originating]

    @needs-pre-established-session
    Scenario: An INVITE that sets up a pre-established session goes no further
      Given alice has a pre-established session
      Then the controlling function receives no INVITE [originating]

    Scenario: An INVITE to the terminating identity goes on to the user
      When the controlling function sends a group call to bob and fire-2 with:
        | Request-URI             | the terminating function |
        | mcvideo-calling-user-id | alice                    |
      Then bob receives an INVITE [terminating]
      And the controlling function receives no INVITE [terminating]

  @controlling
  Rule: The controlling function takes an INVITE without isfocus as a call to control

    Scenario: A private call reaches the called user alone
      When alice sends a private call to bob with:
        | Contact;isfocus | absent |
      Then bob receives an INVITE [private]
      And its session-type is private [10.2.2.4.2/11-call]
      And no other INVITE is sent [private]

    Scenario: A group call reaches the members
      When alice sends a group call to fire-2 with:
        | Contact;isfocus | absent |
      Then every affiliated member of fire-2 but alice receives an INVITE [group]
      And its mcvideo-calling-group-id is fire-2 [H.2/cf-tpf.group]

    @needs-ambient-viewing
    Scenario: An ambient viewing call reaches the viewed user alone
      When alice sends an ambient viewing call to bob with:
        | Contact;isfocus         | absent  |
        | Priv-Answer-Mode        | Auto    |
        | SDP/mc_implicit_request | present |
      Then bob receives an INVITE [ambient]
      And its session-type is ambient-viewing [15.4.2/7-content]
      And no other INVITE is sent [ambient]

  @non-controlling @needs-regroup
  Rule: The non-controlling function goes by isfocus

    Background:
      Given everyone accepts every request

    Scenario: With isfocus, the caller need not belong to the group
      When the controlling function sends a group call to partner and regroup with:
        | Contact;isfocus         | present                             |
        | mcvideo-calling-user-id | alice                               |
        | Recv-Info               | g.3gpp.mcvideo-transmission-request |
      Then the controlling function is accepted or is handed the members [from-controlling]

    Scenario: Without isfocus, a member's call is accepted
      When bob sends a group call to partner with:
        | Contact;isfocus | absent |
      Then bob receives 2xx [from-participating-answer]

    Scenario: Without isfocus, a user from outside the group brings nobody into a call
      When mallory sends a group call to partner with:
        | Contact;isfocus          | absent  |
        | mcvideo-calling-group-id | regroup |
      Then mallory receives 3xx or 4xx or 6xx [from-participating-outsider]
      And bob receives no INVITE [from-participating]
      And carol receives no INVITE [from-participating]
