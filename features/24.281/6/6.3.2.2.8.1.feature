@24.281/6.3.2.2.8.1 @participating
Feature: The participating function passes on the controlling function's BYE

  Scenario Outline: A <kind> is ended at the called user
    Given the controlling function sends a <kind> to <whom> with:
      | mcvideo-calling-user-id | alice |
    And bob answers 200
    And the controlling function receives 200
    And bob is slow to answer a BYE
    When the controlling function sends a BYE in the dialog with:
      | P-Asserted-Identity     | the controlling function |
      | mcvideo-called-party-id | bob                      |
    Then bob receives a BYE [6/release]
    And the identity that it passes on is the controlling function [identity]
    And its mcvideo-info is copied [info]
    And the controlling function receives no 2xx [on-200]
    When bob answers 200
    Then the controlling function receives 200 [RFC3261/15/bye]

    Examples:
      | kind         | whom           |
      | private call | bob            |
      | group call   | bob and fire-2 |
