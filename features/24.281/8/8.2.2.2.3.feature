@24.281/8.2.2.2.3
Feature: The participating function takes a change of affiliations

  @participating
  Rule: With the group's owner played by mcvet

    Scenario: The 200 and the first NOTIFY do not wait for the owner
      Given dave sends a SUBSCRIBE for the client's affiliations
      And dave receives a NOTIFY
      When dave sends a PUBLISH that affiliates to fire-1
      Then dave receives 200 [at-once]
      And it meets clause 8.2.2.2.3
      And dave receives a NOTIFY whose PIDF/p-id is copied [p-id]
      When the controlling function confirms dave's affiliation to fire-1
      Then dave's latest NOTIFY has fire-1 affiliated [14a-join]
      When dave sends a PUBLISH that affiliates to fire-2
      Then dave's latest NOTIFY has dropped fire-1 [14a-leave]
      When the controlling function confirms dave's affiliation to fire-2
      And dave sends a PUBLISH that ends every affiliation
      Then dave's latest NOTIFY has dropped fire-2 [15]

  @participating @server
  Rule: Seen from the clients

    Background:
      Given everyone accepts every request

    Scenario Outline: A PUBLISH whose Expires is <expires> is too brief
      When dave sends a PUBLISH that affiliates to fire-1 with:
        | Expires | <expires> |
      Then dave receives 423 [interval]
      And its Min-Expires is 4294967295 [interval]

      Examples:
        | expires    |
        | absent     |
        | 4294967294 |

    Scenario: A user without the right cannot affiliate another, whatever else is wrong
      Given dave sends a SUBSCRIBE for the client's affiliations
      And dave receives a NOTIFY
      When frank sends a PUBLISH that affiliates to fire-1 with:
        | mcvideo-request-uri     | dave             |
        | mcvideo-calling-user-id | dave             |
        | PIDF/@entity            | dave             |
        | PIDF/tuple/@id          | dave's client ID |
      Then frank receives 4xx or 6xx [other-user]
      And frank receives 403 [other-user-status]
      And dave's latest NOTIFY has dropped fire-1 [other-user]
      When frank sends a PUBLISH that affiliates to fire-1 with:
        | mcvideo-request-uri     | dave             |
        | mcvideo-calling-user-id | dave             |
        | PIDF/@entity            | dave             |
        | PIDF/tuple/@id          | dave's client ID |
        | Expires                 | 3600             |
      Then frank receives 403 [other-user-status]

    Scenario: A document about another user changes nothing
      Given dave sends a SUBSCRIBE for the client's affiliations
      And dave receives a NOTIFY
      And erin sends a SUBSCRIBE for the client's affiliations
      And erin receives a NOTIFY
      When dave sends a PUBLISH that affiliates to fire-1 with:
        | PIDF/@entity | erin |
      Then dave receives 200 [entity]
      And dave's latest NOTIFY has dropped fire-1 [entity]
      And erin's latest NOTIFY has dropped fire-1 [other-user]

    Scenario: A user gets as many groups as the limit allows, and no more
      Given gwen sends a SUBSCRIBE for the client's affiliations
      And gwen receives a NOTIFY
      When gwen sends a PUBLISH that affiliates to ward-1 and ward-2 and ward-3
      Then gwen receives 200 [14c-trim]
      And gwen's latest NOTIFY has at least 2 groups [14c-trim]
      And gwen's latest NOTIFY has at most 2 groups [14c]
      When gwen sends a PUBLISH that affiliates to ward-3
      Then gwen receives 200 [accept]
      And gwen's latest NOTIFY has dropped ward-1 [14a-leave]
      And gwen's latest NOTIFY has dropped ward-2 [14a-leave]

  @server
  Rule: Through to the group's owner in a combined server

    Scenario: A user joins two groups, leaves one and then leaves all
      Given everyone accepts every request
      And dave sends a SUBSCRIBE for the client's affiliations
      And dave receives a NOTIFY
      When dave sends a PUBLISH that affiliates to fire-1 and quiet and fire-2
      Then dave receives 200 [accept]
      And dave's latest NOTIFY has fire-1 and fire-2 affiliated [14a-join]
      And dave's latest NOTIFY does not have quiet affiliated [8.2.2.2.6/refused]
      When dave sends a PUBLISH that affiliates to fire-2
      Then dave's latest NOTIFY has dropped fire-1 [14a-leave]
      And dave's latest NOTIFY has fire-2 affiliated [14a-join]
      When alice sends an emergency alert to fire-2
      Then dave receives a MESSAGE [8.2.2.3.3/join]
      When alice sends an emergency alert to fire-1
      Then dave receives no MESSAGE [8.2.2.3.3/leave]
      When dave sends a PUBLISH that ends every affiliation
      Then dave receives 200 [accept]
      And dave's latest NOTIFY has dropped fire-2 [15]

  @participating @needs-remote-affiliation
  Rule: For another user

    Scenario: An authorised user affiliates another
      Given gwen sends a SUBSCRIBE for the client's affiliations
      And gwen receives a NOTIFY
      When hugo sends a PUBLISH that affiliates to ward-2 with:
        | mcvideo-request-uri | gwen             |
        | PIDF/@entity        | gwen             |
        | PIDF/tuple/@id      | gwen's client ID |
      Then hugo receives 200 [for-another]
      And the controlling function receives a PUBLISH whose PIDF/tuple/status/affiliation/@client is gwen's client ID [for-another]
      When the controlling function confirms gwen's affiliation to ward-2
      Then gwen's latest NOTIFY has ward-2 affiliated [for-another]
