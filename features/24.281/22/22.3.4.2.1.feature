@24.281/22.3.4.2.1 @needs-adhoc-call @needs-pre-established-session
Feature: The participating function lets a user rejoin an ad hoc group call over a pre-established session

  @participating
  Scenario: The INVITE goes to the session that the user left
    Given alice has a pre-established session
    And alice has started an ad hoc call with bob and carol by REFER
    When alice sends a REFER that leaves the call
    Then the controlling function receives a BYE
    When alice sends a REFER that rejoins the call
    Then the controlling function receives an INVITE [procedure]
    And it is addressed to the controlling function's session [uri]
    And alice receives no 2xx [procedure]
    When the controlling function answers 200
    Then alice receives 200 [procedure]
    And it meets clause 22.3.2.2.1 [procedure]

  @participating
  Scenario: A refusal to let the user rejoin is passed back
    Given alice has a pre-established session
    And alice has started an ad hoc call with bob and carol by REFER
    When alice sends a REFER that leaves the call
    Then the controlling function receives a BYE
    When alice sends a REFER that rejoins the call
    And the controlling function answers the INVITE with 404
    Then alice receives 4xx or 5xx or 6xx [procedure]

  @server
  Scenario: A user rejoins the call that the others are still in
    Given alice has a pre-established session
    And bob has a pre-established session
    And alice has started an ad hoc call with bob and carol by REFER
    When bob sends a REFER that leaves the call
    Then bob receives 2xx
    And carol receives no BYE
    When bob sends a REFER that rejoins the call
    Then bob receives 200 [admitted]
    And carol receives no INVITE [admitted]

  @participating
  Scenario: A user leaves and rejoins the earlier of two calls
    Given alice has a pre-established session
    And carol has a pre-established session
    And alice has started an ad hoc call with bob by REFER
    And carol has started an ad hoc call with dave by REFER
    When alice sends a REFER that leaves the call
    Then the controlling function receives a BYE [22.3.3.2.1/bye]
    And it belongs to the first call [22.3.3.2.1/bye]
    And no other BYE is sent [22.3.3.2.1/bye]
    When alice sends a REFER that rejoins the call
    Then the controlling function receives an INVITE [procedure]
    And it is addressed to the controlling function's session [uri]
