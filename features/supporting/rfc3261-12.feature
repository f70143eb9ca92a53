@RFC3261/12
Feature: A function follows a party to its new Contact

  @participating
  Scenario: The caller moves, and the call ends from the other side
    Given alice is in a call with bob
    And the controlling function accepts every request
    When alice moves to a new Contact
    Then alice receives 200
    When the controlling function sends a BYE in the dialog
    Then alice receives a BYE
    And it meets clause RFC3261/12 [target]

  @controlling @server
  Scenario Outline: The <side> moves, and the other user ends the call
    Given alice is in a call with bob
    And <other> accepts every request
    When <user> moves to a new Contact
    Then <user> receives 200
    When <other> sends a BYE in the dialog
    Then <user> receives a BYE
    And it meets clause RFC3261/12 [target]

    Examples:
      | side        | user  | other |
      | caller      | alice | bob   |
      | called user | bob   | alice |
