@24.281/10.2.4
Feature: A user ends a private call

  @client
  Rule: At the client

    Scenario: The caller hangs up
      Given alice is in a call with bob
      When alice asks to hang up
      Then the participating function receives a BYE [1.1.1]

    Scenario: The called user hangs up
      Given the participating function sends a private call to bob with:
        | mcvideo-calling-user-id | alice |
        | Answer-Mode             | Auto  |
      And bob answers if the client waits for that
      And the participating function receives 200
      When bob asks to hang up
      Then the participating function receives a BYE [1.1.1]

    Scenario: The user ends the earlier of two calls
      Given alice is in a call with bob
      And alice is also in a call with fire-1
      When alice asks to end the call with bob
      Then the participating function receives a BYE [1.1.1]
      And it belongs to the first call [1.1.1-only]
      And no other BYE is sent [1.1.1-only]

    Scenario: The user ends a call while another rings, and then gives that one up
      Given alice is in a call with bob
      And alice also calls carol, with manual commencement
      And the participating function answers 180
      When alice asks to end the call with bob
      Then the participating function receives a BYE [1.1.1]
      And it belongs to the first call [1.1.1-only]
      And no CANCEL is sent [1.1.1-only]
      When alice asks to end the call with carol
      Then the participating function is told that the call is given up [cancel]

    Scenario: The called user answers as the caller gives up
      Given alice asks to call bob, with manual commencement
      And the participating function answers 180
      And a CANCEL will come too late for the participating function
      When alice asks to hang up
      Then the participating function is told that the call is given up [cancel]
      And the rest applies only if it is a CANCEL
      When the participating function answers 200
      Then the participating function receives a BYE [crossed]

  @participating
  Rule: At the participating function

    Scenario: A caller ends one of two calls
      Given alice is in a call with bob
      And carol is in a call with dave
      When alice sends a BYE in the dialog
      Then the controlling function receives a BYE [6/release]
      And it belongs to the first call [2.1.1]
      And no other BYE is sent [2.1.1]

    Scenario: A called user ends one of two calls
      Given the controlling function sends a private call to bob with:
        | mcvideo-calling-user-id | alice |
      And bob answers 200
      And the controlling function sends a private call to dave with:
        | mcvideo-calling-user-id | carol |
      And dave answers 200
      And the controlling function receives 200
      When dave sends a BYE in the dialog
      Then the controlling function receives a BYE [6/release]
      And it belongs to the second call [2.1.1]
      And no other BYE is sent [2.1.1]

  @controlling @server
  Rule: At the controlling function

    Scenario: Of two calls, the caller ends the first and the called user the second
      Given alice is in a call with bob
      And carol is in a call with dave
      When alice sends a BYE in the dialog with:
        | mcvideo-called-party-id | bob |
      Then bob receives a BYE [6/release]
      And its mcvideo-info is copied [3.1-info]
      And no other BYE is sent [3.1]
      When dave sends a BYE in the dialog
      Then carol receives a BYE [6/release]
      And no other BYE is sent [3.1]
