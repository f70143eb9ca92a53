@24.281/6.3.2.1.5 @participating
Feature: The participating function passes on a client's BYE

  Scenario Outline: The user ends a call with <other>
    Given alice is in a call with <other>
    And the controlling function is slow to answer a BYE
    When alice sends a BYE in the dialog with:
      | P-Asserted-Identity     | alice   |
      | mcvideo-called-party-id | <other> |
    Then the controlling function receives a BYE [6/release]
    And the identity that it passes on is alice [identity]
    And its mcvideo-info is copied [info]
    And alice receives no 2xx [on-200]
    When the controlling function answers 200
    Then alice receives 200 [RFC3261/15/bye]

    Examples:
      | other  |
      | bob    |
      | fire-2 |
