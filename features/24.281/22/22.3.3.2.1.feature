@24.281/22.3.3.2.1 @needs-adhoc-call @needs-pre-established-session
Feature: The participating function lets a user leave an ad hoc group call over a pre-established session

  @participating
  Scenario: The REFER becomes a BYE
    Given alice has a pre-established session
    And alice has started an ad hoc call with bob and carol by REFER
    When alice sends a REFER that leaves the call
    Then alice receives 2xx [answer]
    And the controlling function receives a BYE [bye]
    And alice receives no BYE [kept]

  @server
  Scenario: A user who leaves has room for another call on the same session
    Given heidi has a pre-established session
    And heidi has started an ad hoc call with bob by REFER
    When heidi sends a REFER that leaves the call
    Then heidi receives 2xx [answer]
    When heidi sends a REFER for an ad hoc call to carol
    Then carol receives an INVITE [kept]
