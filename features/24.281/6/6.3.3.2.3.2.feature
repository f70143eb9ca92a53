@24.281/6.3.3.2.3.2 @controlling
Feature: The headers of the controlling function's 200

  Scenario: The 200 to the user who starts a call, and to one who joins it
    When alice sends a group call to fire-2
    And bob answers 200
    And carol answers 480
    Then alice receives 200
    And it meets clause 6.3.3.2.3.2
    When carol sends a group call to fire-2
    Then carol receives 200
    And it meets clause 6.3.3.2.3.2
