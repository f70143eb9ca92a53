@24.281/7.2.1 @client
Feature: The client registers, and may ask for service authorisation with that

  Background:
    Given alice asks to log off

  Scenario: The registration shows that the device has MCVideo
    When alice asks to log on
    Then the client registers [register]
    And it has:
      | Contact;+g.3gpp.mcvideo  | "TRUE"           | [tags] |
      | Contact;+g.3gpp.icsi-ref | the MCVideo ICSI | [tags] |

  Scenario: The token goes in the REGISTER
    When alice asks to log on with the token in the registration
    Then the client registers with its token [token]
    And it meets clause 7.2.1

  @slow
  Scenario: The registration is renewed again and again
    Given alice asks to log on
    And the client registers
    Then the client renews its registration in time [renewal]
    And the client renews its registration in time [renewal]
    And it has:
      | Contact;+g.3gpp.mcvideo  | "TRUE"           | [tags] |
      | Contact;+g.3gpp.icsi-ref | the MCVideo ICSI | [tags] |
