@24.281/7.2.3 @client
Feature: The client publishes its service settings alone

  Scenario: Each change of the answer mode is published
    When bob sets the answer mode to manual
    Then the client publishes its settings within 0 seconds [publish]
    And any settings/entity/am-settings/answer-mode that it has is manual [choice]
    When bob sets the answer mode to automatic
    Then the client publishes its settings within 0 seconds [publish]
    And any settings/entity/am-settings/answer-mode that it has is automatic [choice]

  Scenario: After authorisation by REGISTER, the settings name the user
    Given alice asks to log off
    When alice asks to log on with the token in the registration
    Then the client publishes its settings within 10 seconds [publish]
    And it meets the clause for such settings
