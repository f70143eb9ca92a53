@24.281/22.2.5.2.1 @client @needs-adhoc-call @needs-pre-established-session
Feature: The client rejoins an ad hoc group call over a pre-established session

  Scenario: A user who left the call comes back
    Given alice has a pre-established session
    And alice was invited to an ad hoc call over the session
    When alice asks to hang up
    # A client may learn the session identity from the media plane alone. Leaving shows that this one has it.
    Then the participating function receives a REFER
    And it points to the call's session identity
    When the participating function answers the REFER with 200
    And alice asks to rejoin the call
    Then the participating function receives a REFER [procedure]
    And it meets clause 22.2.2.2.1 [procedure]
    And it goes to the pre-established session or its service [procedure]
    And it targets the dialog of the pre-established session [procedure]
    And it points to the call's session identity [1]
    And it meets clause 22.2.5.2.1 [2]
    And it refers to a request [2]
    And its session-type is adhoc [2]

  Scenario: A client that comes back into coverage rejoins the call
    Given alice has a pre-established session
    And alice was invited to an ad hoc call over the session
    # Leaving and rejoining show that the client knows the session identity.
    And alice asks to hang up
    And the participating function answers the REFER with 200
    And alice asks to rejoin the call
    And the participating function receives a REFER
    And it points to the call's session identity
    And the participating function answers the REFER with 200
    When alice leaves coverage and comes back
    Then the participating function receives a REFER [coverage]
    And it meets clause 22.2.5.2.1 [coverage]
    And it refers to a request [coverage]
    And its session-type is adhoc [coverage]
