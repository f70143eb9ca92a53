@24.281/8.3.1.2
Feature: The PIDF documents that carry affiliations
  The procedures that send these documents are in clause 8.2, which mcvet does not cover. If no document comes, the
  scenario is inconclusive.

  @client
  Scenario: A client publishes per-user information
    When dave asks to affiliate to fire-1
    Then the participating function receives a PUBLISH
    And it has a PIDF
    And it has:
      | PIDF/@entity                         | dave             | [user.2]         |
      | PIDF/tuple/@id                       | dave's client ID | [user.3, user.5] |
      | PIDF/tuple/status/affiliation/@group | including fire-1 | [user.7, user.8] |
      | PIDF/p-id                            | present          | [user.4]         |
    And it meets clause 8.3.1.2

  @participating @server
  Scenario: A participating function notifies per-user information
    When alice sends a SUBSCRIBE for the client's affiliations
    Then alice receives a NOTIFY
    And it has a PIDF
    And it has:
      | PIDF/@entity                           | alice                       | [user.2]         |
      | PIDF/tuple/@id                         | including alice's client ID | [user.3, user.5] |
      | PIDF/tuple/status/affiliation/@group   | including fire-1, fire-2    | [user.7, user.8] |
      | PIDF/tuple/status/affiliation/@status  | present                     | [user.9]         |
      | PIDF/tuple/status/affiliation/@expires | present                     | [user.10]        |
    And it meets clause 8.3.1.2

  @participating
  Scenario: A participating function publishes per-group information
    Given the controlling function accepts every request
    When dave sends a PUBLISH that affiliates to fire-1
    Then the controlling function receives a PUBLISH
    And its Expires is not 0
    And it has a PIDF
    And it has:
      | PIDF/@entity                          | fire-1           | [group.2]          |
      | PIDF/tuple/@id                        | dave             | [group.3, group.5] |
      | PIDF/tuple/status/affiliation/@client | dave's client ID | [group.7, group.8] |
      | PIDF/p-id                             | present          | [group.4]          |
    And it meets clause 8.3.1.2
    When dave sends a PUBLISH that ends every affiliation
    Then dave receives 2xx

  @controlling
  Scenario: A controlling function notifies per-group information
    When alice sends a SUBSCRIBE for the affiliation to fire-1
    Then alice receives a NOTIFY
    And it has a PIDF
    And it has:
      | PIDF/@entity                                         | fire-1            | [group.2]          |
      | PIDF/tuple/@id                                       | alice             | [group.3, group.5] |
      | PIDF/tuple/status/affiliation/@client                | alice's client ID | [group.7, group.8] |
      | PIDF/tuple/status/affiliation/@expires               | present           | [group.9]          |
      | PIDF/tuple/status/functionalAlias/@functionalAliasID | including chief   | [group.10]         |
    And it meets clause 8.3.1.2

  @controlling @server
  Scenario: A controlling function notifies a group's dynamic data
    When alice sends a SUBSCRIBE for the dynamic data of quiet
    Then alice receives a NOTIFY
    And it has a PIDF
    And it has:
      | PIDF/@entity                                         | quiet                              | [dynamic.2]              |
      | PIDF/tuple/@id                                       | alice, bob                         | [dynamic.9, dynamic.10]  |
      | PIDF/tuple/status/affiliation/@client                | alice's client ID, bob's client ID | [dynamic.12, dynamic.13] |
      | PIDF/tuple/status/affiliation/@expires               | present                            | [dynamic.14]             |
      | PIDF/tuple/status/functionalAlias/@functionalAliasID | including driver                   | [dynamic.15]             |
      | PIDF/additionalData                                  | present                            | [dynamic.5]              |
      | PIDF/additionalData/@groupCallOngoing                | false                              | [dynamic.8]              |
    And it meets clause 8.3.1.2

  @controlling @server
  Scenario Outline: The dynamic data show a call <options>
    Given alice is in a call with fire-1, <options>
    When bob sends a SUBSCRIBE for the dynamic data of fire-1
    Then bob receives a NOTIFY
    And it has a PIDF
    And it has:
      | PIDF/groupStatus                      | <status> | [dynamic.3] |
      | PIDF/groupStatus/@ModifiedBy          | alice    | [dynamic.4] |
      | PIDF/additionalData/@groupCallOngoing | true     | [dynamic.8] |
    And it meets clause 8.3.1.2
    When alice sends a re-INVITE in the dialog with:
      | <indicator>       | false  |
      | Resource-Priority | normal |
    Then alice receives 2xx

    Examples:
      | options           | status      | indicator         |
      | as an emergency   | "emergency" | emergency-ind     |
      | as imminent peril | in-peril    | imminentperil-ind |

  @controlling @needs-regroup
  Scenario: The dynamic data name the temporary group that a group is in
    When bob sends a SUBSCRIBE for the dynamic data of partner
    Then bob receives a NOTIFY
    And its PIDF/additionalData/@groupRegroupAlias is regroup [dynamic.7]
    And it meets clause 8.3.1.2

  @participating
  Scenario: A participating function passes a group's dynamic data on
    When alice sends a SUBSCRIBE for the dynamic data of quiet
    And the controlling function answers the SUBSCRIBE with 200
    And the controlling function sends a NOTIFY with the dynamic data of quiet
    Then alice receives a NOTIFY
    And it has a PIDF
    And its PIDF/@entity is quiet [dynamic.2]
    And its PIDF/tuple/@id is alice, bob [dynamic.9, dynamic.10]
    And it meets clause 8.3.1.2

  @participating
  Scenario: A participating function passes on who changed a group's status, and the group's broadcast alias
    When alice sends a SUBSCRIBE for the dynamic data of fire-1
    And the controlling function answers the SUBSCRIBE with 200
    And the controlling function sends a NOTIFY with the dynamic data of fire-1, as an emergency with:
      | PIDF/groupStatus/@ModifiedBy             | bob                           |
      | PIDF/additionalData/@groupBroadcastAlias | "sip:all-crews@mcvet.invalid" |
    Then alice receives a NOTIFY
    And it has a PIDF
    And it has:
      | PIDF/groupStatus/@ModifiedBy             | copied | [dynamic.4] |
      | PIDF/additionalData/@groupBroadcastAlias | copied | [dynamic.6] |
    And it meets clause 8.3.1.2
