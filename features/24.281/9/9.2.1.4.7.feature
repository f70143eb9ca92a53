@24.281/9.2.1.4.7 @controlling
Feature: The controlling function changes the priority of a prearranged call
  Of the members of squad, zara may neither start nor cancel a priority call, and wes may neither raise nor cancel an alert.

  Background:
    Given everyone accepts every request
    And uma is in a call with squad

  Scenario: A called member upgrades the call with an alert, and cancels both
    When vic sends a re-INVITE in the dialog with:
      | emergency-ind           | true      |
      | alert-ind               | true      |
      | location                | present   |
      | Resource-Priority       | emergency |
      | SDP/mc_implicit_request | present   |
    Then vic receives 200 [answer]
    And it has an SDP/mc_implicit_request [implicit]
    And its Supported includes norefersub, tdialog [supported]
    And its warnings do not include 149 [149]
    And every affiliated member of squad but vic receives a re-INVITE [6]
    And it has:
      | emergency-ind           | true | [6]       |
      | mcvideo-calling-user-id | vic  | [6-user]  |
      | alert-ind               | true | [6-alert] |
    When zara sends a BYE in the dialog
    And zara receives 200
    And vic sends a re-INVITE in the dialog with:
      | emergency-ind     | false  |
      | Resource-Priority | normal |
      | alert-ind         | false  |
    Then vic receives 200 [answer]
    And its warnings do not include 149 [149]
    And uma receives a re-INVITE [8]
    And it has:
      | emergency-ind | false | [8]       |
      | alert-ind     | false | [8-alert] |
    And zara receives a MESSAGE [8-outside]
    And the rest applies only if it came
    And it has:
      | emergency-ind | false | [8-outside] |
      | alert-ind     | false | [8-alert]   |
    And yuri receives no MESSAGE [8-outside]

  Scenario: A member without the rights is refused, and told what was refused
    When zara sends a re-INVITE in the dialog with:
      | emergency-ind     | true      |
      | alert-ind         | true      |
      | location          | present   |
      | Resource-Priority | emergency |
    Then zara receives 403 [4.6.1/aspects.5-status]
    And it has:
      | emergency-ind | false | [3] |
      | alert-ind     | false | [3] |
    When zara sends a re-INVITE in the dialog with:
      | imminentperil-ind | true           |
      | Resource-Priority | imminent peril |
    Then zara receives 403 [4]
    And its imminentperil-ind is false [4]

  Scenario: The emergency priority is for a group in an emergency
    When vic sends a re-INVITE in the dialog with:
      | Resource-Priority | emergency |
    Then vic receives 403 [5]
    When uma sends a re-INVITE in the dialog with:
      | emergency-ind     | true      |
      | alert-ind         | false     |
      | Resource-Priority | emergency |
    And uma receives 200
    And every affiliated member of squad but uma receives a re-INVITE [6]
    And it does not set alert-ind [6-alert]
    And vic sends a re-INVITE in the dialog with:
      | Resource-Priority | emergency |
    Then vic receives 200 [5]
    And no request is sent [unchanged]

  Scenario: A second user declares an emergency
    Given uma sends a re-INVITE in the dialog with:
      | emergency-ind     | true      |
      | alert-ind         | false     |
      | Resource-Priority | emergency |
    And uma receives 200
    And every affiliated member of squad but uma receives a re-INVITE
    When vic sends a re-INVITE in the dialog with:
      | emergency-ind     | true      |
      | alert-ind         | false     |
      | Resource-Priority | emergency |
    Then vic receives 200 [answer]
    And every affiliated member of squad but vic receives a MESSAGE [6-again]
    And the rest applies only if it came
    And its emergency-ind is true [6-again]

  Scenario: The emergency is granted and the alert is not
    When wes sends a re-INVITE in the dialog with:
      | emergency-ind     | true      |
      | alert-ind         | true      |
      | location          | present   |
      | Resource-Priority | emergency |
    Then wes receives 200 [answer]
    And its Warning is 149 [149]
    And every affiliated member of squad but wes receives a re-INVITE [6]
    And it does not set alert-ind [6-alert]
    And wes receives an INFO [info]
    And the rest applies only if it came
    And it has:
      | emergency-ind | true  | [info] |
      | alert-ind     | false | [info] |

  Scenario: One member may not cancel the emergency, and another may not cancel the alert
    Given zara sends an emergency alert to squad
    And zara receives 200
    And uma sends a re-INVITE in the dialog with:
      | emergency-ind     | true      |
      | alert-ind         | false     |
      | Resource-Priority | emergency |
    And uma receives 200
    And every affiliated member of squad but uma receives a re-INVITE
    When zara sends a re-INVITE in the dialog with:
      | emergency-ind     | false  |
      | Resource-Priority | normal |
    Then zara receives 403 [4.6.1/aspects.5-status]
    And its emergency-ind is true [7]
    And it does not set alert-ind [7]
    When zara sends a re-INVITE in the dialog with:
      | emergency-ind     | false  |
      | Resource-Priority | normal |
      | alert-ind         | false  |
    Then zara receives 403 [4.6.1/aspects.5-status]
    And its alert-ind is true [7]
    When wes sends a re-INVITE in the dialog with:
      | emergency-ind     | false  |
      | Resource-Priority | normal |
      | alert-ind         | false  |
      | originated-by     | zara   |
    Then wes receives 200 [8-other]
    And the rest applies only if it came
    And the rest applies only if it is a 2xx
    And its Warning is 149 [149]
    And every affiliated member of squad but wes receives a re-INVITE [8]
    And it does not have alert-ind false [8-alert]
    And wes receives an INFO [info]
    And the rest applies only if it came
    And its alert-ind is true [info]

  Scenario: Cancelling one user's alert leaves another's
    Given zara sends an emergency alert to squad
    And zara receives 200
    And uma sends a re-INVITE in the dialog with:
      | emergency-ind     | true      |
      | alert-ind         | true      |
      | location          | present   |
      | Resource-Priority | emergency |
    And uma receives 200
    And every affiliated member of squad but uma receives a re-INVITE
    When vic sends a re-INVITE in the dialog with:
      | emergency-ind     | false  |
      | Resource-Priority | normal |
      | alert-ind         | false  |
      | originated-by     | uma    |
    Then vic receives 200 [8-other]
    And the rest applies only if it came
    And the rest applies only if it is a 2xx
    And every affiliated member of squad but vic receives a re-INVITE [8]
    And its originated-by is uma [8-originator]
    When vic sends a re-INVITE in the dialog with:
      | emergency-ind     | true      |
      | alert-ind         | false     |
      | Resource-Priority | emergency |
    And vic receives 200
    And every affiliated member of squad but vic receives a re-INVITE
    And zara sends a re-INVITE in the dialog with:
      | emergency-ind     | false  |
      | Resource-Priority | normal |
      | alert-ind         | false  |
      | originated-by     | uma    |
    Then zara receives 403 [4.6.1/aspects.5-status]
    And it does not set alert-ind [7]
    When zara sends a re-INVITE in the dialog with:
      | emergency-ind     | false  |
      | Resource-Priority | normal |
      | alert-ind         | false  |
    Then zara receives 403 [4.6.1/aspects.5-status]
    And its alert-ind is true [7]

  Scenario: Imminent peril is asked for during an emergency
    Given uma sends a re-INVITE in the dialog with:
      | emergency-ind     | true      |
      | alert-ind         | false     |
      | Resource-Priority | emergency |
    And uma receives 200
    And every affiliated member of squad but uma receives a re-INVITE
    When vic sends a re-INVITE in the dialog with:
      | imminentperil-ind | true           |
      | Resource-Priority | imminent peril |
    Then vic receives 200 with warning 149 [149]
    And vic receives an INFO [info]
    And the rest applies only if it came
    And it has:
      | emergency-ind     | true  | [info] |
      | imminentperil-ind | false | [info] |
