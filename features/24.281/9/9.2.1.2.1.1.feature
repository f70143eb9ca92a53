@24.281/9.2.1.2.1.1 @client
Feature: The client starts a prearranged call

  Scenario: A call is refused, and the next is on another group
    When alice asks to call fire-2
    Then the participating function receives an INVITE [invite]
    And its session-type is prearranged [session-type]
    And it meets clause 9.2
    And it meets clause 9.2.1.2.1.1
    And its mcvideo-client-id is alice's client ID [client-id]
    When the participating function answers 486 with warning 122
    And alice asks to call regroup
    Then the participating function receives an INVITE
    And its mcvideo-request-uri is regroup [H.2/client-opf.group]
    And it meets clause 9.2.1.2.1.1

  Scenario: The group is for preconfigured use only
    When alice asks to call preconfigured
    Then no INVITE is sent [preconfigured]
    And alice's client tells of a refusal [preconfigured-told]
