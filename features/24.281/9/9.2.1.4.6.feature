@24.281/9.2.1.4.6 @server
Feature: Late entry into a prearranged call

  Background:
    Given everyone accepts every request

  Scenario: A member affiliates during an emergency call
    Given alice is in a call with fire-2, as an emergency
    When dave sends a PUBLISH that affiliates to fire-2
    Then dave receives an INVITE [invite]
    And the rest applies only if it came
    And it has:
      | mcvideo-request-uri      | dave   | [names] |
      | mcvideo-calling-group-id | fire-2 | [names] |
      | emergency-ind            | true   | [state] |
    And no other INVITE is sent [invite]

  @controlling
  Scenario: A member's participating function reports an affiliation during a call
    Given alice is in a call with fire-2
    When dave sends a PUBLISH for the affiliation to fire-2
    Then dave receives an INVITE [invite]
    And the rest applies only if it came
    And its mcvideo-calling-group-id is fire-2 [names]
    And it does not set emergency-ind [state]
    And no other INVITE is sent [invite]

  Scenario: Neither a chat call nor another group's call draws a member in
    Given alice is in a call with fire-1
    And uma is in a call with squad
    When dave sends a PUBLISH that affiliates to fire-1
    And dave receives 200
    Then dave receives no INVITE [only]
    When erin sends a PUBLISH that affiliates to fire-2
    And erin receives 200
    Then erin receives no INVITE [only]
