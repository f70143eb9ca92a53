@24.281/6.2.1 @client
Feature: The client's SDP offer in a group call

  Scenario: The offer of a prearranged call, and of a chat call
    When alice asks to call fire-2, asking to transmit
    Then the participating function receives an INVITE
    And it meets clause 6.2.1
    And it has an SDP/mc_implicit_request [implicit]
    When alice next calls fire-1
    Then it meets clause 6.2.1
