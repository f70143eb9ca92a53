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
