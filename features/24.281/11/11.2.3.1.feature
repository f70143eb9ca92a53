@24.281/11.2.3.1 @controlling
Feature: The controlling function handles an emergency alert

  Background:
    Given everyone accepts every request

  @server
  Scenario: An alert reaches the other affiliated members
    When alice sends an emergency alert to fire-1
    Then alice receives 200 [4b-iii, 4b-iv]
    And every affiliated member of fire-1 but alice receives a MESSAGE [4b-ii-C]
    And it has:
      | alert-ind                | true                 | [4b-ii-A]         |
      | mcvideo-calling-user-id  | alice                | [4b-ii-B]         |
      | mcvideo-calling-group-id | fire-1               | [4b-ii-A-group]   |
      | mc-org                   | alice's organisation | [4b-ii-A-content] |
      | location                 | copied               | [4b-ii-A-content] |
    And dave receives no MESSAGE [4b-ii-A]

  @server
  Scenario: The sender gets a receipt
    When alice sends an emergency alert to fire-1
    Then alice receives a MESSAGE [4b-vi]
    And its alert-ind is true [4b-v-A]
    And its alert-ind-rcvd is true [4b-v-B]
    And its mcvideo-client-id is alice's client ID [4b-v-C]
    And alice receives no MESSAGE [4b-ii-A, on-2xx]

  Scenario Outline: A request with <case> is refused
    When alice sends an emergency alert to fire-1 with:
      | Accept-Contact | <value> |
    Then alice receives 403 [2]
    And no MESSAGE is sent [2]

    Examples:
      | case                   | value                                                                              |
      | no Accept-Contact      | absent                                                                             |
      | the MCVideo tag alone  | *;+g.3gpp.mcvideo;require;explicit                                                 |
      | another service's ICSI | *;+g.3gpp.icsi-ref="urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt";require;explicit    |
      | a longer ICSI          | *;+g.3gpp.icsi-ref="urn%3Aurn-7%3A3gpp-service.ims.icsi.mcvideox";require;explicit |

  Scenario: The ICSI alone is enough
    When alice sends an emergency alert to fire-1 with:
      | Accept-Contact | *;+g.3gpp.icsi-ref="urn%3Aurn-7%3A3gpp-service.ims.icsi.mcvideo";require;explicit |
    Then alice receives 200 [2]

  @server
  Scenario: A group kept for preconfigured use takes no alerts
    When alice sends an emergency alert to preconfigured
    Then alice receives 403 with warning 168 [2A]
    And no MESSAGE is sent [2A]

  Scenario: A cancellation needs the ICSI too
    When alice sends an alert cancellation to fire-1 with:
      | Accept-Contact | absent |
    Then alice receives 403 [2]

  @server
  Scenario: A group kept for preconfigured use takes no cancellations
    When alice sends an alert cancellation to preconfigured
    Then alice receives 403 with warning 168 [2A]

  @server
  Scenario: An alert indicator of false cancels an alert
    Given alice sends an emergency alert to fire-1
    And alice receives 200
    When alice sends an alert cancellation to fire-1
    Then alice receives 200 [3-cancel]
    And bob receives a MESSAGE [3-cancel]
    And its alert-ind is false [3]

  @server
  Scenario: Only the right to cancel alerts ends another user's alert
    Given kim sends an emergency alert to fire-3
    And kim receives 200
    When nina sends an alert cancellation to fire-3 with:
      | originated-by | kim |
    Then nina receives 4xx or 6xx [3-right]
    And no MESSAGE says that alert-ind is false [3-right]
    When leo sends an alert cancellation to fire-3 with:
      | originated-by | kim |
    Then leo receives 200 [3-right]
    And nina receives a MESSAGE [3-cancel]
    And its alert-ind is false [3]
    And its originated-by is kim [3-originator]

  @server
  Scenario: An alert from a user without the right is not authorised
    When frank sends an emergency alert to fire-1
    Then frank receives 403 [4a]
    And its alert-ind is false [4a-i]
    And no MESSAGE is sent [4a-ii]

  @server
  Scenario Outline: An alert <case> is not authorised
    When <user> sends an emergency alert to <group>
    Then <user> receives 403 [4a-group]
    And no MESSAGE is sent [4a-group]

    Examples:
      | case                                   | user  | group  |
      | outside the user's dedicated group     | heidi | fire-2 |
      | on a group whose document forbids them | alice | quiet  |

  @server
  Scenario: An alert on the user's dedicated group is authorised
    When heidi sends an emergency alert to fire-1
    Then heidi receives 200 [4a-group]

  @server
  Scenario: Of the user's rights, only that to raise an alert counts, and an absent one is not granted
    When leo sends an emergency alert to fire-3
    Then leo receives 403 [4a]
    And no MESSAGE is sent [4a-ii]
    When kim sends an emergency alert to fire-3
    Then kim receives 200 [4a]
    When nina sends an emergency alert to fire-3
    Then nina receives 200 [4a]

  @server
  Scenario: Of the group's rules, only that on alerts counts, and an absent one is not granted
    When kim sends an emergency alert to watch
    Then kim receives 403 [4a-group]
    And no MESSAGE is sent [4a-group]
    When kim sends an emergency alert to drill
    Then kim receives 200 [4a-group]

  @server
  Scenario: A user outside the group is not affiliated by an alert
    When mallory sends an emergency alert to fire-1
    Then mallory receives 403 [4b-i-I, 4b-i-II]
    And no MESSAGE is sent [4b-i-II]
    # A group's rule may grant alerts to its members only, and then step 4a refuses first.
    And it has warning 120, unless its alert-ind is false [4b-i-II]

  @server
  Scenario: A member's alert affiliates the member
    When dave sends an emergency alert to fire-1
    Then dave receives 200 [4b-i-I]
    When alice sends an emergency alert to fire-1
    Then dave receives a MESSAGE [4b-i-III]
    And its mcvideo-calling-user-id is alice [4b-ii-B]

  @server
  Scenario: Each member is told once of each user's alert
    When dave sends an emergency alert to fire-1
    Then every affiliated member of fire-1 but dave receives a MESSAGE [4b-ii-A]
    And its mcvideo-calling-user-id is dave [4b-ii-B]
    And dave receives a MESSAGE [4b-vi]
    And no other MESSAGE is sent [4b-ii-A]
    When grace sends an emergency alert to fire-1
    Then every affiliated member of fire-1 but grace receives a MESSAGE [4b-ii-A]
    And its mcvideo-calling-user-id is grace [4b-ii-B]
    And dave receives a MESSAGE [4b-ii-A]
    And grace receives a MESSAGE [4b-vi]
    And its mcvideo-client-id is grace's client ID [4b-v-C]
    And no other MESSAGE is sent [4b-ii-A]

  @server
  Scenario: Two groups keep their alerts and their members apart
    Given dave sends an emergency alert to fire-1
    And dave receives 200
    When bob sends an emergency alert to fire-2
    Then every affiliated member of fire-2 but bob receives a MESSAGE [4b-ii-A]
    And its mcvideo-calling-group-id is fire-2 [4b-ii-A-group]
    And dave receives no MESSAGE [4b-ii-A]
    When bob sends an emergency alert to fire-1
    Then every affiliated member of fire-1 but bob receives a MESSAGE [4b-ii-A]
    And its mcvideo-calling-group-id is fire-1 [4b-ii-A-group]

  @server
  Scenario: A user alerts again after cancelling
    Given carol sends an emergency alert to fire-1
    And carol receives 200
    And carol sends an alert cancellation to fire-1
    And carol receives 200
    When carol sends an emergency alert to fire-1
    Then carol receives 200 [4b-iv]
    And every affiliated member of fire-1 but carol receives a MESSAGE [4b-ii-C]
    And its alert-ind is true [4b-ii-A]
    And carol receives a MESSAGE [4b-vi]

  Scenario: A second alert comes from another client and another place
    Given dave sends an emergency alert to fire-1
    And dave receives 200
    When dave sends an emergency alert to fire-1 with:
      | mcvideo-client-id                                                     | "urn:uuid:5f0c2b1e-7a43-4d86-9c15-3e8b6d2a4f70" |
      | location/Report/CurrentLocation/CurrentCoordinate/latitude/threebytes | 1234567                                         |
    Then bob receives a MESSAGE [4b-ii-C]
    And its location is copied [4b-ii-A-content]
    And dave receives a MESSAGE [4b-vi]
    And its mcvideo-client-id is copied [4b-v-C]

  Scenario Outline: A refusal by <refuser> keeps the alert from nobody else
    Given everyone stops accepting requests
    And alice accepts every request
    And <other> accepts every request
    When alice sends an emergency alert to fire-1
    And <refuser> answers 480
    Then <other> receives a MESSAGE [4b-ii-C]
    And alice receives 200 [4b-iv]
    And alice receives a MESSAGE [4b-vi]

    Examples:
      | refuser | other |
      | bob     | carol |
      | carol   | bob   |

  @server
  Scenario: A refused alert affiliates nobody
    Given frank sends an emergency alert to fire-1
    And frank receives 403
    And mallory sends an emergency alert to fire-1
    And mallory receives 403
    When alice sends an emergency alert to fire-1
    Then bob receives a MESSAGE [4b-ii-C]
    And frank receives no MESSAGE [4a-ii]
    And mallory receives no MESSAGE [4b-i-III]

  Scenario: Of two grounds for refusal, the earlier step decides
    When alice sends an emergency alert to preconfigured with:
      | Accept-Contact | absent |
    Then alice receives 403 [2]
    And its warnings do not include 168 [2]
    When frank sends an emergency alert to preconfigured
    Then frank receives 403 with warning 168 [2A]
    # frank is no member of this group either.
    When frank sends an emergency alert to quiet
    Then frank receives 403 [4a]
    And its alert-ind is false [4a-i]

  Scenario: The sender is the user whom the body names, with that domain
    When alice sends an emergency alert to fire-1 with:
      | mcvideo-calling-user-id | frank |
    Then alice receives 403 [4a]
    When alice sends an emergency alert to fire-1 with:
      | mcvideo-calling-user-id | alice-elsewhere |
    Then alice receives 4xx or 6xx [4b-i-II]
    And no MESSAGE is sent [4b-i-II]
