@24.281/6.3.2.1.3 @participating
Feature: The participating function makes an INVITE from an INVITE

  Scenario: The function adds what it must
    When alice sends a private call to bob with:
      | Supported       | absent |
      | Session-Expires | absent |
    Then the controlling function receives an INVITE
    And it has a Session-Expires [2]
    And it has no Session-Expires;refresher [2-omitted]
    And its Supported includes timer [3]
    And it has a Contact;+g.3gpp.mcvideo [5]
    And its P-Asserted-Service is the MCVideo ICSI [6]

  Scenario: The client's choice of refresher is not the function's
    When alice sends a private call to bob with:
      | Session-Expires | 1800;refresher=uas |
    Then the controlling function receives an INVITE
    And it meets clause 6.3.2.1.3

  Scenario: Caller preferences are passed on whole
    When alice sends a private call to bob with:
      | Accept-Contact | including *;video;+example.tag="a,b" |
      | Reject-Contact | *;actor="msg-taker"                  |
    Then the controlling function receives an INVITE
    And its Accept-Contact is copied [1]
    And its Reject-Contact is copied [1]

  Scenario: Both asserted identities are passed on
    When alice sends a private call to bob with:
      | P-Asserted-Identity | including tel:+15550100 |
    Then the controlling function receives an INVITE
    And the identity that it passes on is copied [4]

  Scenario: The bodies are passed on, with elements that the function does not know
    When alice sends a private call to bob with:
      | user-requested-priority                      | 3       |
      | mcvideo-info/mcvideo-Params/anyExt/next-year | kept    |
      | location                                     | present |
    Then the controlling function receives an INVITE
    And its resource list is bob [7]
    And its mcvideo-info is copied [8]
    And its location is copied [9]
    And its mcvideo-info/mcvideo-Params/anyExt/next-year is kept [8-unknown]
    And it meets clause 6.3.2.1.3
