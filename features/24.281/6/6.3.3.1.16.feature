@24.281/6.3.3.1.16
Feature: The controlling function validates the priority indicators
  Each of the three indicators is absent, true or false. A valid combination may still be refused for another
  reason, such as cancelling an emergency that is not there, but never with warning 150.

  Background:
    Given everyone accepts every request

  @controlling @server
  Rule: In an INVITE

    Scenario Outline: An INVITE with emergency <emergency>, peril <peril> and alert <alert> is let through
      When alice sends a group call to fire-1 with:
        | emergency-ind     | <emergency> |
        | imminentperil-ind | <peril>     |
        | alert-ind         | <alert>     |
      Then alice is not refused with warning 150 [<rule>]

      Examples:
        | emergency | peril  | alert  | rule              |
        | absent    | absent | absent | invalid           |
        | absent    | absent | true   | alert-alone       |
        | absent    | absent | false  | alert-alone       |
        | absent    | true   | absent | peril             |
        | absent    | false  | absent | peril             |
        | true      | absent | true   | emergency-true    |
        | true      | absent | false  | emergency-true    |
        | false     | absent | absent | emergency-false.1 |
        | false     | absent | true   | emergency-false.2 |
        | false     | absent | false  | emergency-false.2 |

    Scenario Outline: An INVITE with emergency <emergency>, peril <peril> and alert <alert> is refused
      When alice sends a group call to fire-1 with:
        | emergency-ind     | <emergency> |
        | imminentperil-ind | <peril>     |
        | alert-ind         | <alert>     |
      Then alice receives 403 with warning 150 [1, <rule>, invalid]

      Examples:
        | emergency | peril  | alert  | rule                     |
        | absent    | true   | true   | peril                    |
        | absent    | true   | false  | peril                    |
        | absent    | false  | true   | peril                    |
        | absent    | false  | false  | peril                    |
        | true      | absent | absent | emergency-true           |
        | true      | true   | absent | peril, emergency-true    |
        | true      | true   | true   | peril, emergency-true    |
        | true      | true   | false  | peril, emergency-true    |
        | true      | false  | absent | peril, emergency-true    |
        | true      | false  | true   | peril, emergency-true    |
        | true      | false  | false  | peril, emergency-true    |
        | false     | true   | absent | peril, emergency-false.2 |
        | false     | true   | true   | peril, emergency-false.2 |
        | false     | true   | false  | peril, emergency-false.2 |
        | false     | false  | absent | peril, emergency-false.2 |
        | false     | false  | true   | peril, emergency-false.2 |
        | false     | false  | false  | peril, emergency-false.2 |

  @controlling @server
  Rule: In a re-INVITE

    Background:
      Given alice is in a call with fire-1

    Scenario Outline: A re-INVITE with emergency <emergency>, peril <peril> and alert <alert> is let through
      When alice sends a re-INVITE in the dialog with:
        | emergency-ind     | <emergency> |
        | imminentperil-ind | <peril>     |
        | alert-ind         | <alert>     |
      Then alice is not refused with warning 150 [<rule>]

      Examples:
        | emergency | peril  | alert  | rule              |
        | absent    | absent | absent | invalid           |
        | absent    | absent | true   | alert-alone       |
        | absent    | absent | false  | alert-alone       |
        | absent    | true   | absent | peril             |
        | absent    | false  | absent | peril             |
        | true      | absent | true   | emergency-true    |
        | true      | absent | false  | emergency-true    |
        | false     | absent | absent | emergency-false.1 |
        | false     | absent | true   | emergency-false.2 |
        | false     | absent | false  | emergency-false.2 |

    Scenario Outline: A re-INVITE with emergency <emergency>, peril <peril> and alert <alert> is refused
      When alice sends a re-INVITE in the dialog with:
        | emergency-ind     | <emergency> |
        | imminentperil-ind | <peril>     |
        | alert-ind         | <alert>     |
      Then alice receives 403 with warning 150 [1, <rule>, invalid]

      Examples:
        | emergency | peril  | alert  | rule                     |
        | absent    | true   | true   | peril                    |
        | absent    | true   | false  | peril                    |
        | absent    | false  | true   | peril                    |
        | absent    | false  | false  | peril                    |
        | true      | absent | absent | emergency-true           |
        | true      | true   | absent | peril, emergency-true    |
        | true      | true   | true   | peril, emergency-true    |
        | true      | true   | false  | peril, emergency-true    |
        | true      | false  | absent | peril, emergency-true    |
        | true      | false  | true   | peril, emergency-true    |
        | true      | false  | false  | peril, emergency-true    |
        | false     | true   | absent | peril, emergency-false.2 |
        | false     | true   | true   | peril, emergency-false.2 |
        | false     | true   | false  | peril, emergency-false.2 |
        | false     | false  | absent | peril, emergency-false.2 |
        | false     | false  | true   | peril, emergency-false.2 |
        | false     | false  | false  | peril, emergency-false.2 |

  @server @needs-pre-established-session
  Rule: In a REFER, which reaches the controlling function only by way of a participating function

    Background:
      Given alice has a pre-established session

    Scenario Outline: A REFER with emergency <emergency>, peril <peril> and alert <alert> is let through
      When alice sends a REFER for a group call to fire-2 with:
        | emergency-ind     | <emergency> |
        | imminentperil-ind | <peril>     |
        | alert-ind         | <alert>     |
      Then alice is not refused with warning 150 [<rule>]

      Examples:
        | emergency | peril  | alert  | rule              |
        | absent    | absent | absent | invalid           |
        | absent    | absent | true   | alert-alone       |
        | absent    | absent | false  | alert-alone       |
        | absent    | true   | absent | peril             |
        | absent    | false  | absent | peril             |
        | true      | absent | true   | emergency-true    |
        | true      | absent | false  | emergency-true    |
        | false     | absent | absent | emergency-false.1 |
        | false     | absent | true   | emergency-false.2 |
        | false     | absent | false  | emergency-false.2 |

    Scenario Outline: A REFER with emergency <emergency>, peril <peril> and alert <alert> is refused
      When alice sends a REFER for a group call to fire-2 with:
        | emergency-ind     | <emergency> |
        | imminentperil-ind | <peril>     |
        | alert-ind         | <alert>     |
      Then alice receives an early 2xx, or 403 with warning 150 [2, invalid]
      And no INVITE is sent [2, <rule>]

      Examples:
        | emergency | peril  | alert  | rule                     |
        | absent    | true   | true   | peril                    |
        | absent    | true   | false  | peril                    |
        | absent    | false  | true   | peril                    |
        | absent    | false  | false  | peril                    |
        | true      | absent | absent | emergency-true           |
        | true      | true   | absent | peril, emergency-true    |
        | true      | true   | true   | peril, emergency-true    |
        | true      | true   | false  | peril, emergency-true    |
        | true      | false  | absent | peril, emergency-true    |
        | true      | false  | true   | peril, emergency-true    |
        | true      | false  | false  | peril, emergency-true    |
        | false     | true   | absent | peril, emergency-false.2 |
        | false     | true   | true   | peril, emergency-false.2 |
        | false     | true   | false  | peril, emergency-false.2 |
        | false     | false  | absent | peril, emergency-false.2 |
        | false     | false  | true   | peril, emergency-false.2 |
        | false     | false  | false  | peril, emergency-false.2 |

  @controlling @server
  Rule: In other kinds of call

    Scenario Outline: A <call> to <callee> is refused when an emergency lacks its alert indicator
      When alice sends a <call> to <callee> with:
        | emergency-ind | true |
      Then alice receives 403 with warning 150 [1, emergency-true, invalid]
      And no INVITE is sent [invalid]

      Examples:
        | call         | callee |
        | group call   | fire-2 |
        | private call | bob    |

    Scenario: A prearranged call is refused when imminent peril comes with an alert indicator
      When alice sends a group call to fire-2 with:
        | imminentperil-ind | true  |
        | alert-ind         | false |
      Then alice receives 403 with warning 150 [1, peril, invalid]

    Scenario: A re-INVITE in a prearranged call is refused when an emergency lacks its alert indicator
      Given alice is in a call with fire-2
      When alice sends a re-INVITE in the dialog with:
        | emergency-ind | true |
      Then alice receives 403 with warning 150 [1, emergency-true, invalid]

    Scenario: A refused INVITE leaves the group's priority as it was
      Given alice sends a group call to fire-2 with:
        | imminentperil-ind | true      |
        | emergency-ind     | true      |
        | alert-ind         | false     |
        | Resource-Priority | emergency |
      And alice receives 403
      When bob sends a group call to fire-2
      Then carol receives an INVITE
      And it is an ordinary call [invalid]

    Scenario: A called member's re-INVITE is validated too, and an invalid one cancels nothing
      Given alice is in a call with fire-2, as an emergency
      When bob sends a re-INVITE in the dialog with:
        | imminentperil-ind | false  |
        | emergency-ind     | false  |
        | Resource-Priority | normal |
      Then bob receives 403 with warning 150 [1, peril, emergency-false.2, invalid]
      And no request says that emergency-ind is false [invalid]

    Scenario: A private call is refused when imminent peril comes with either emergency indicator
      When alice sends a private call to bob with:
        | emergency-ind     | true  |
        | alert-ind         | false |
        | imminentperil-ind | false |
      Then alice receives 403 with warning 150 [1, peril, emergency-true, invalid]
      When alice sends a private call to bob with:
        | emergency-ind     | false |
        | imminentperil-ind | true  |
      Then alice receives 403 with warning 150 [1, peril, emergency-false.2, invalid]
      And no INVITE is sent [invalid]
