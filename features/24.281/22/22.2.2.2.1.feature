@24.281/22.2.2.2.1 @client @needs-adhoc-call @needs-pre-established-session
Feature: The client starts an ad hoc group call over a pre-established session

  Scenario: The service configuration has no ad hoc calls
    Given judy has a pre-established session
    When judy asks for an ad hoc call with bob and carol
    Then judy's client tells of a refusal [unsupported.1]
    And no REFER is sent [unsupported.2]

  Scenario: The REFER belongs to the pre-established session, and is accepted
    Given alice has a pre-established session
    When alice asks for an ad hoc call with bob and carol
    Then the participating function receives a REFER [12]
    And it has no To;tag [12]
    And it goes to the pre-established session or its service [1]
    And it goes to the pre-established session [1-contact]
    And it has:
      | Refer-Sub            | false                    | [2] |
      | Supported            | including norefersub     | [3] |
      | Require              | including multiple-refer | [4] |
      | P-Preferred-Identity | alice                    | [5] |
    And it prefers the MCVideo service [6]
    And it targets the dialog of the pre-established session [10]
    And it offers both MCVideo feature tags [11]
    When the participating function answers 200 with:
      | mcvideo-calling-group-id | incident |
    Then alice's client shows "group identity" [on-2xx.3]

  Scenario: The REFER is refused
    Given alice has a pre-established session
    When alice asks for an ad hoc call with bob and carol
    Then the participating function receives a REFER [12]
    When the participating function answers 403 with warning 184
    Then alice's client shows "call failed" [on-failure.1]

  Scenario: After each refusal, the session carries a call to other users
    Given alice has a pre-established session
    And alice asks for an ad hoc call with bob and carol, at priority 3
    And the participating function answers 480
    When alice asks for an ad hoc call by the criteria "medic,north", at priority 5
    Then the participating function receives a REFER [12]
    And it points to its own bodies [8a]
    And it lists the criteria "medic,north" [8e-v-B]
    And its user-requested-priority is 5 [8e-v-C]
    When the participating function answers 500
    And alice asks for an ad hoc call by the criteria "south"
    Then the participating function receives a REFER [12]
    And it lists the criteria "south" [8e-v-B]
    When the participating function answers 603
    And alice asks for an ad hoc call with dave and bob, at priority 7
    Then the participating function receives a REFER [12]
    And it targets the dialog of the pre-established session [10]
    And it points to a resource list [7a]
    And its resource list is dave, bob [7b]
    And it refers to a request [7b]
    And its user-requested-priority is 7 [7b-iii-B-V-BB]

  Rule: The user lists whom to call

    Scenario: By list, a plain call
      Given alice has a pre-established session
      When alice asks for an ad hoc call with bob and carol
      Then the participating function receives a REFER [12]
      And it goes to the pre-established session or its service [1]
      And it targets the dialog of the pre-established session [10]
      And it points to a resource list [7a]
      And its resource list is bob, carol [7b]
      And it meets clause 22.2.2.2.1 [12]
      And it refers to a request [7b]
      And it insists on the MCVideo feature tag [7b-i]
      And it insists on the MCVideo ICSI [7b-ii]
      And its session-type is adhoc [7b-iii-B-I]
      And its mcvideo-client-id is alice's client ID [7b-iii-B-IV]
      And it does not set broadcast-ind [7b-iii-B-III]

    Scenario: By list, the user asks to transmit at a priority
      Given alice has a pre-established session
      When alice asks for an ad hoc call with bob and carol, asking to transmit, at priority 3
      Then the participating function receives a REFER
      And it refers to a request
      And it makes an implicit request to transmit [7b-iii-A]
      And it has:
        | user-requested-priority | 3               | [7b-iii-B-V-BB] |
        | location/Report         | present         | [7b-iii-C]      |
        | Content-Type            | multipart/mixed | [7b-iii-D]      |

    Scenario: By list, a user whose location is withheld asks to transmit
      Given grace has a pre-established session
      When grace asks for an ad hoc call with bob and carol, asking to transmit
      Then the participating function receives a REFER
      And it refers to a request
      And it has no location [7b-iii-C-withheld]

    Scenario: By list, a user whose profile does not mention the location asks to transmit
      Given kim has a pre-established session
      When kim asks for an ad hoc call with bob and carol, asking to transmit
      Then the participating function receives a REFER
      And it refers to a request
      And it has no location [7b-iii-C-withheld]

    Scenario: By list, the right to view others is no right to report the location
      Given leo has a pre-established session
      When leo asks for an ad hoc call with bob and carol, asking to transmit
      Then the participating function receives a REFER
      And it refers to a request
      And it has no location [7b-iii-C-withheld]

    Scenario: By list, the group is given an identity
      Given alice has a pre-established session
      When alice asks for an ad hoc call with bob and carol, as the group incident
      Then the participating function receives a REFER
      And it refers to a request
      And its mcvideo-request-uri is incident [7b-iii-B-II]

    @needs-broadcast-call
    Scenario: By list, a broadcast call
      Given alice has a pre-established session
      When alice asks for an ad hoc call with bob and carol, as a broadcast
      Then the participating function receives a REFER
      And it refers to a request
      And its broadcast-ind is true [7b-iii-B-III]

    @needs-functional-alias
    Scenario: By list, the user calls under an alias
      Given alice has a pre-established session
      When alice asks for an ad hoc call with bob and carol, as the alias chief
      Then the participating function receives a REFER
      And it refers to a request
      And its functional-alias-URI is chief [7b-iii-B-V-AA]

    @needs-end-to-end-security
    Scenario: By list, a call with end-to-end security
      Given alice has a pre-established session
      When alice asks for an ad hoc call with bob and carol, with end-to-end security
      Then the participating function receives a REFER
      And it refers to a request
      And its end-to-end-security is true [7b-iii-B-V-CC]

  Rule: The user gives criteria

    Scenario: By criteria, a plain call
      Given alice has a pre-established session
      When alice asks for an ad hoc call by the criteria "medic,north"
      Then the participating function receives a REFER [12]
      And it goes to the pre-established session or its service [1]
      And it targets the dialog of the pre-established session [10]
      And it points to its own bodies [8a]
      And it lists the criteria "medic,north" [8e-v-B]
      And it insists on the MCVideo feature tag [8b]
      And it insists on the MCVideo ICSI [8c]
      And its session-type is adhoc [8e-i]
      And its mcvideo-client-id is alice's client ID [8e-iv]
      And it does not set broadcast-ind [8e-iii]

    Scenario: By criteria, the user asks to transmit at a priority
      Given alice has a pre-established session
      When alice asks for an ad hoc call by the criteria "medic,north", asking to transmit, at priority 3
      Then the participating function receives a REFER
      And it makes an implicit request to transmit [8d]
      And it has:
        | user-requested-priority | 3       | [8e-v-C]      |
        | location/Report         | present | [8e-location] |

    Scenario: By criteria, a user whose location is withheld asks to transmit
      Given grace has a pre-established session
      When grace asks for an ad hoc call by the criteria "medic,north", asking to transmit
      Then the participating function receives a REFER
      And it has no location [8e-location-withheld]

    Scenario: By criteria, the group is given an identity
      Given alice has a pre-established session
      When alice asks for an ad hoc call by the criteria "medic,north", as the group incident
      Then the participating function receives a REFER
      And its mcvideo-request-uri is incident [8e-ii]

    @needs-broadcast-call
    Scenario: By criteria, a broadcast call
      Given alice has a pre-established session
      When alice asks for an ad hoc call by the criteria "medic,north", as a broadcast
      Then the participating function receives a REFER
      And its broadcast-ind is true [8e-iii]

    @needs-functional-alias
    Scenario: By criteria, the user calls under an alias
      Given alice has a pre-established session
      When alice asks for an ad hoc call by the criteria "medic,north", as the alias chief
      Then the participating function receives a REFER
      And its functional-alias-URI is chief [8e-v-A]

    @needs-end-to-end-security
    Scenario: By criteria, a call with end-to-end security
      Given alice has a pre-established session
      When alice asks for an ad hoc call by the criteria "medic,north", with end-to-end security
      Then the participating function receives a REFER
      And its end-to-end-security is true [8e-v-D]

  Rule: The call follows an alert on an ad hoc group

    Scenario: After an alert, a plain call
      Given alice has a pre-established session
      And the participating function sends an emergency alert to alice and incident with:
        | mcvideo-calling-user-id     | bob  |
        | adhoc-grp-emg-alert-grp-ind | true |
        | adhoc-alert-ind             | true |
      When alice asks for an ad hoc call after the alert on incident
      # The clause on how a client learns of such an alert is not covered, so silence proves nothing.
      Then the participating function receives a REFER
      And it goes to the pre-established session or its service [1]
      And it targets the dialog of the pre-established session [10]
      And it points to a resource list [9a]
      And its resource list is incident [9b]
      And it meets clause 22.2.2.2.1 [12]
      And it refers to a request [9b]
      And its adhoc-grp-emg-alert-grp-ind is true [9b-iii-B-III-cc]
      And it insists on the MCVideo feature tag [9b-i]
      And it insists on the MCVideo ICSI [9b-ii]
      And its session-type is adhoc [9b-iii-B-I]
      And its mcvideo-client-id is alice's client ID [9b-iii-B-II]

    Scenario: After an alert, the user asks to transmit at a priority
      Given alice has a pre-established session
      And the participating function sends an emergency alert to alice and incident with:
        | mcvideo-calling-user-id     | bob  |
        | adhoc-grp-emg-alert-grp-ind | true |
        | adhoc-alert-ind             | true |
      When alice asks for an ad hoc call after the alert on incident, asking to transmit, at priority 3
      Then the participating function receives a REFER
      And it refers to a request
      And it makes an implicit request to transmit [9b-iii-A]
      And it has:
        | user-requested-priority | 3               | [9b-iii-B-III-bb] |
        | location/Report         | present         | [9b-iii-C]        |
        | Content-Type            | multipart/mixed | [9b-iii-D]        |

    Scenario: After an alert, a user whose location is withheld asks to transmit
      Given grace has a pre-established session
      And the participating function sends an emergency alert to grace and incident with:
        | mcvideo-calling-user-id     | bob  |
        | adhoc-grp-emg-alert-grp-ind | true |
        | adhoc-alert-ind             | true |
      When grace asks for an ad hoc call after the alert on incident, asking to transmit
      Then the participating function receives a REFER
      And it refers to a request
      And it has no location [9b-iii-C-withheld]

    @needs-functional-alias
    Scenario: After an alert, the user calls under an alias
      Given alice has a pre-established session
      And the participating function sends an emergency alert to alice and incident with:
        | mcvideo-calling-user-id     | bob  |
        | adhoc-grp-emg-alert-grp-ind | true |
        | adhoc-alert-ind             | true |
      When alice asks for an ad hoc call after the alert on incident, as the alias chief
      Then the participating function receives a REFER
      And it refers to a request
      And its functional-alias-URI is chief [9b-iii-B-III-aa]

    @needs-end-to-end-security
    Scenario: After an alert, a call with end-to-end security
      Given alice has a pre-established session
      And the participating function sends an emergency alert to alice and incident with:
        | mcvideo-calling-user-id     | bob  |
        | adhoc-grp-emg-alert-grp-ind | true |
        | adhoc-alert-ind             | true |
      When alice asks for an ad hoc call after the alert on incident, with end-to-end security
      Then the participating function receives a REFER
      And it refers to a request
      And its end-to-end-security is true [9b-iii-B-III-dd]
