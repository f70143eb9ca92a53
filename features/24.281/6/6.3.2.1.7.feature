@24.281/6.3.2.1.7 @participating
Feature: The participating function makes a re-INVITE from a re-INVITE

  Scenario: The bodies of a private call's re-INVITE are passed on, with elements that the function does not know
    Given alice is in a call with bob
    When alice sends a re-INVITE in the dialog with:
      | emergency-ind                                | true      |
      | alert-ind                                    | true      |
      | mcvideo-info/mcvideo-Params/anyExt/next-year | kept      |
      | location                                     | present   |
      | Resource-Priority                            | emergency |
    Then the controlling function receives a re-INVITE
    And its resource list is bob [1]
    And its mcvideo-info is copied [2]
    And its location is copied [3]
    And its mcvideo-info/mcvideo-Params/anyExt/next-year is kept [2-unknown]
    And it meets clause 6.3.2.1.7

  Scenario: The body of a group call's re-INVITE is passed on
    Given alice is in a call with fire-1
    When alice sends a re-INVITE in the dialog with:
      | imminentperil-ind | true           |
      | Resource-Priority | imminent peril |
    Then the controlling function receives a re-INVITE
    And its mcvideo-info is copied [2]

  Scenario: A re-INVITE in the earlier of two calls goes on in that call
    Given alice is in a call with bob
    And alice is in a call with carol
    When alice sends a re-INVITE in the first call with:
      | emergency-ind     | true      |
      | alert-ind         | false     |
      | Resource-Priority | emergency |
    Then the controlling function receives a re-INVITE [2]
    And it belongs to the first call [2]
    And its resource list is bob [1]
    When the controlling function answers 200
    Then alice receives 200 in the first call

  Scenario: A re-INVITE after one that was refused has only its own bodies
    Given alice is in a call with bob
    When alice sends a re-INVITE in the dialog with:
      | emergency-ind     | true      |
      | alert-ind         | true      |
      | location          | present   |
      | Resource-Priority | emergency |
    And the controlling function answers 403
    Then alice receives 403
    When alice sends a re-INVITE in the dialog with:
      | emergency-ind     | true      |
      | alert-ind         | false     |
      | Resource-Priority | emergency |
    Then the controlling function receives a re-INVITE [2]
    And its alert-ind is false [2]

  Scenario: The other user's upgrade, and then its cancellation, reach the caller
    Given alice is in a call with bob
    When the controlling function sends a re-INVITE in the dialog with:
      | mcvideo-request-uri     | alice     |
      | mcvideo-calling-user-id | bob       |
      | emergency-ind           | true      |
      | alert-ind               | false     |
      | Resource-Priority       | emergency |
    Then alice receives a re-INVITE [2]
    And its emergency-ind is true [2]
    When alice answers 200
    Then the controlling function receives 200
    When the controlling function sends a re-INVITE in the dialog with:
      | mcvideo-request-uri     | alice  |
      | mcvideo-calling-user-id | bob    |
      | emergency-ind           | false  |
      | Resource-Priority       | normal |
    Then alice receives a re-INVITE [2]
    And its emergency-ind is false [2]
