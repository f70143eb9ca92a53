@24.281/22.3.3.2.2 @participating @needs-adhoc-call @needs-pre-established-session
Feature: The participating function ends an ad hoc group call for a user with a pre-established session

  Scenario: The call ends and the session stays
    Given alice has a pre-established session
    And alice has started an ad hoc call with bob and carol by REFER
    When the controlling function sends a BYE in the dialog
    Then the controlling function receives 200 [answer]
    And alice receives no BYE [session]
    When alice sends a REFER for an ad hoc call to bob
    Then the controlling function receives an INVITE [session]

  Scenario: The end of one user's call leaves another user's call up
    Given alice has a pre-established session
    And carol has a pre-established session
    And alice has started an ad hoc call with bob by REFER
    And carol has started an ad hoc call with dave by REFER
    When the controlling function sends a BYE in the first call
    Then the controlling function receives 200 [answer]
    And no BYE is sent [session]
    When the controlling function sends a BYE in the second call
    Then the controlling function receives 200 [answer]
