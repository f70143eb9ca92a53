@24.281/7.3.1A @participating @server @needs-service-authorisation @needs-xml-protection
Feature: The server checks the protection of a request for service authorisation

  Scenario: Only a token that is encrypted with the client's key is read
    Given everyone accepts every request
    When alice sends a PUBLISH for service authorisation
    Then alice receives 200 [readable]
    When alice sends a PUBLISH for service authorisation, encrypted with another key
    Then alice receives 4xx or 6xx [unreadable]
    And alice receives 403 with warning 140 [decrypt]
