@24.281/6.2.8.1.1 @client
Feature: The client asks for an emergency group call

  Rule: The emergency state is clear

    Background:
      Given alice has no priority state for fire-1

    Scenario: A first emergency call
      When alice asks to call fire-1, as an emergency
      Then the participating function receives an INVITE [clear.1]
      And its emergency-ind is true [clear.1]
      And its alert-ind is false [clear.3]
      And it is at emergency priority [clear.1-state]
      And alice's states for fire-1 are:
        | MVES  | set             | [clear.0]       |
        | MVEGC | requested       | [clear.1-state] |
        | MVEA  | no-alert        | [clear.3]       |
        | MVEG  | confirm-pending | [clear.4]       |
      When the participating function answers 200
      And alice next calls fire-2
      Then its emergency-ind is true [clear.0]

    Scenario: A first emergency call with an alert
      When alice asks to call fire-1, as an emergency, with an alert
      Then the participating function receives an INVITE
      And its emergency-ind is true [clear.1]
      And its alert-ind is true [clear.2a]
      And it reports a location [clear.2b]
      And alice's MVEA is confirm-pending [clear.2a-state]

    @needs-pre-established-session
    Scenario: A first emergency call over the pre-established session
      Given alice has a pre-established session
      When alice asks to call fire-1, as an emergency, with an alert, over the pre-established session
      Then the participating function receives a REFER [clear.1]
      And it reports a location [clear.2b]
      And it refers to a request [clear.1]
      And its emergency-ind is true [clear.1]
      And its alert-ind is true [clear.2a]
      And alice's states for fire-1 are:
        | MVEGC | requested       | [clear.1-state]  |
        | MVEA  | confirm-pending | [clear.2a-state] |
        | MVEG  | confirm-pending | [clear.4]        |

    Scenario: An upgrade asks for what a first call would
      Given alice is in a call with fire-2
      When alice asks to upgrade the call with fire-2, as an emergency, with an alert
      Then the participating function receives a re-INVITE
      And its emergency-ind is true [clear.1]
      And its alert-ind is true [clear.2a]
      And it reports a location [clear.2b]
      And alice's states for fire-2 are:
        | MVES  | set             | [clear.0]        |
        | MVEGC | requested       | [clear.1-state]  |
        | MVEA  | confirm-pending | [clear.2a-state] |
        | MVEG  | confirm-pending | [clear.4]        |
      When the participating function answers 200
      And alice next calls fire-1
      Then its emergency-ind is true [clear.0]

    Scenario: A second emergency is asked for in full, after the first was cancelled
      Given alice is in a call with fire-1, as an emergency, with an alert
      And alice asks to cancel the emergency on fire-1 and alice's alert
      And the participating function answers 200
      And alice has no priority state for fire-1
      When alice next calls fire-1, as an emergency, with an alert
      Then its emergency-ind is true [clear.1]
      And its alert-ind is true [clear.2a]
      And it reports a location [clear.2b]
      And it is at emergency priority [clear.1-state]
      And alice's states for fire-1 are:
        | MVES  | set             | [clear.0]        |
        | MVEGC | requested       | [clear.1-state]  |
        | MVEA  | confirm-pending | [clear.2a-state] |
        | MVEG  | confirm-pending | [clear.4]        |

    Scenario: The group is in an emergency already
      Given alice is in a call with fire-1
      And the participating function sends a re-INVITE in the dialog with:
        | mcvideo-calling-user-id | bob       |
        | emergency-ind           | true      |
        | alert-ind               | false     |
        | Resource-Priority       | emergency |
      And the participating function receives 200
      When alice next calls fire-1, as an emergency
      Then its emergency-ind is true [clear.1]
      And alice's MVEG for fire-1 is in-progress [clear.4]

  Rule: The emergency state is set, after an emergency call that found nobody

    Background:
      Given alice asks to call fire-2, as an emergency
      And the participating function answers 480
      And alice's states for fire-1 are:
        | MVES  | set          |
        | MVEGC | capable      |
        | MVEA  | no-alert     |
        | MVEG  | no-emergency |

    Scenario: An ordinary call is an emergency call
      When alice asks to call fire-1
      Then the participating function receives an INVITE [set.1]
      And its emergency-ind is true [set.1]
      And its alert-ind is false [set.3]
      And it is at emergency priority [set.1-state]
      And alice's states for fire-1 are:
        | MVEGC | requested       | [set.1-state] |
        | MVEG  | confirm-pending | [set.4]       |

    Scenario: A further emergency call with an alert
      When alice asks to call fire-1, as an emergency, with an alert
      Then the participating function receives an INVITE
      And its alert-ind is true [set.2a]
      And it reports a location [set.2b]
      And alice's MVEA is confirm-pending [set.2a-state]

    Scenario: Each further call has an alert only if the user asks for one
      Given alice asks to call fire-1, as an emergency, with an alert
      And the participating function answers 403
      When alice next calls fire-1, as an emergency
      Then its alert-ind is false [set.3]
      When the participating function answers 403
      And alice next calls fire-2, as an emergency, with an alert
      Then its alert-ind is true [set.2a]
      And it reports a location [set.2b]

    @needs-pre-established-session
    Scenario: An ordinary call over the pre-established session is an emergency call
      Given alice has a pre-established session
      When alice asks to call fire-1, over the pre-established session
      Then the participating function receives a REFER [set.1]
      And it refers to a request [set.1]
      And its emergency-ind is true [set.1]
      And its alert-ind is false [set.3]

  Rule: The emergency state is set, after an emergency call that was granted

    # The end of the first call may have made MVEGC capable, and then the second makes it requested.
    Scenario: What was granted stays granted when the user calls again
      Given alice is in a call with fire-1, as an emergency, with an alert
      When alice next calls fire-1, as an emergency, with an alert
      Then its emergency-ind is true [set.1]
      And alice's states for fire-1 are:
        | MVEGC | granted or requested | [set.1-state]  |
        | MVEA  | initiated            | [set.2a-state] |
        | MVEG  | in-progress          | [set.4]        |
