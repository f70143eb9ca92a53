@24.281/6.3.3.3 @controlling @server
Feature: A prearranged call waits for its required members
  vic is required in roll-call, whose calls proceed without him, and in muster, whose calls do not. Both wait ten seconds.

  Scenario: Another member's answer does not start the call
    When uma sends a group call to roll-call
    And vic answers 183 with:
      | P-Answer-State | Unconfirmed |
    And wes answers 200
    Then uma receives no 200 [wait]
    When vic answers 200
    Then uma receives 200 [complete]
    And its warnings do not include 111 [complete]

  Scenario: The required member's answer starts it, whatever the others do
    When uma sends a group call to muster
    And wes answers 486
    And zara answers 183
    And vic answers 200
    Then uma receives 200 [complete]
    And its warnings do not include 111 [complete]

  Scenario Outline: The required member of <group> refuses
    When uma sends a group call to <group>
    And wes answers 200
    And vic answers 486
    And the other invited members answer 200
    Then uma receives 200 or 486 [refused]
    And its Warning is 111 or 112 [refused]

    Examples:
      | group     |
      | roll-call |
      | muster    |

  @slow
  Scenario: The call proceeds when the time is up
    When uma sends a group call to roll-call
    And vic answers 183
    And wes answers 200
    And 4 seconds pass
    Then uma receives no 200 [wait]
    When 6 seconds pass
    Then uma receives 200 with warning 111 [proceed]

  @slow
  Scenario: The time is up before anybody has accepted
    When uma sends a group call to roll-call
    And vic answers 183
    And wes answers 183
    And 11 seconds pass
    Then uma receives no 200 [minimum]
    When wes answers 200
    Then uma receives 200 with warning 111 [proceed]

  @slow
  Scenario: The call is abandoned when the time is up
    When uma sends a group call to muster
    And vic answers 183
    And wes answers 200
    And zara answers 200
    And 10 seconds pass
    Then uma receives 480 with warning 112 [abandon]
    And wes receives a BYE [abandon-release]
    And zara receives a BYE [abandon-release]
    And vic receives a CANCEL [abandon-release]
