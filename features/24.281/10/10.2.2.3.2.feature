@24.281/10.2.2.3.2
Feature: The participating function brings a private call to the called user

  @participating
  Rule: The function alone

    Scenario: An emergency call reaches the client whole, and its answer comes back
      When the controlling function sends a private call to bob with:
        | mcvideo-calling-user-id | alice     |
        | Answer-Mode             | Manual    |
        | emergency-ind           | true      |
        | alert-ind               | true      |
        | location                | present   |
        | Resource-Priority       | emergency |
      Then bob receives an INVITE [invited]
      And it has:
        | SDP                     | copied    | [content]  |
        | session-type            | private   | [content]  |
        | mcvideo-calling-user-id | alice     | [content]  |
        | emergency-ind           | true      | [content]  |
        | alert-ind               | true      | [content]  |
        | Resource-Priority       | emergency | [priority] |
        | Contact;isfocus         | present   | [focus]    |
      And the controlling function receives no 2xx [on-200-early]
      When bob answers 200
      Then the controlling function receives 200 [on-200]
      And its SDP answers the offer [RFC3264/6/answer]

    Scenario: Two users are called at once, and each answer goes back to its own call
      When the controlling function sends a private call to bob with:
        | mcvideo-calling-user-id | alice  |
        | Answer-Mode             | Manual |
      Then bob receives an INVITE [invited]
      When the controlling function sends a private call to dave with:
        | mcvideo-calling-user-id | carol  |
        | Answer-Mode             | Manual |
      Then dave receives an INVITE [invited]
      And no other INVITE is sent [invited]
      When bob answers 480 with warning 110
      And dave answers 200
      Then the controlling function receives 200 in the second call [on-200]
      And the controlling function receives 4xx or 6xx in the first call [on-refusal]
      And its Warning is 110 [on-refusal-kept]
      And the controlling function receives 480 in the first call [on-refusal-kept]

    @needs-end-to-end-security
    Scenario: The key reaches the client
      When the controlling function makes a secure call from alice to bob
      Then bob receives an INVITE [invited]
      And it meets clause 10.2.2.3.2

    Scenario: Only a focus may invite
      When the controlling function sends a private call to bob with:
        | mcvideo-calling-user-id | alice  |
        | Contact;isfocus         | absent |
      Then the controlling function receives 403 with warning 104 [2]
      And no INVITE is sent [2]

    Scenario Outline: There is no binding for <user>
      When the controlling function sends a private call to <user> with:
        | mcvideo-calling-user-id | alice |
      Then the controlling function receives 4xx or 6xx [5-refused]
      And no INVITE is sent [5-refused]
      And the controlling function receives 404 or 480 [5]

      Examples:
        | user          |
        | zoe           |
        | bob-elsewhere |

    Scenario: The user's client has given no answer mode
      When the controlling function sends a private call to yann with:
        | mcvideo-calling-user-id | alice |
      Then the controlling function receives 480 with warning 146 [3]
      And no INVITE is sent [3]

    Scenario: A user who takes no private calls is not reached by force
      When the controlling function sends a private call to ulla with:
        | mcvideo-calling-user-id | alice |
        | Priv-Answer-Mode        | Auto  |
      Then the controlling function receives 4xx or 6xx [6-refused]
      And no INVITE is sent [6-refused]
      And the controlling function receives 403 with warning 127 [6]

    Scenario: The right to call is not the right to be called
      When the controlling function sends a private call to erin with:
        | mcvideo-calling-user-id | alice |
      Then erin receives an INVITE [invited]

    @needs-incoming-call-list
    Scenario: Only the listed caller gets through
      When the controlling function sends a private call to vera with:
        | mcvideo-calling-user-id | bob |
        | P-Asserted-Identity     | bob |
      Then the controlling function receives 4xx or 6xx [6A-refused]
      And the rest applies only if it came
      And no INVITE is sent [6A-refused]
      And the controlling function receives 403 with warning 159 [6A]
      When the controlling function sends a private call to vera with:
        | mcvideo-calling-user-id | alice-elsewhere |
      Then the controlling function receives 4xx or 6xx [6A-disguised]
      And no INVITE is sent [6A-disguised]
      When the controlling function sends a private call to vera with:
        | mcvideo-calling-user-id | alice |
      Then vera receives an INVITE [invited]

    Scenario Outline: Anybody may call a user who <case>
      When the controlling function sends a private call to <user> with:
        | mcvideo-calling-user-id | bob |
      Then <user> receives an INVITE [invited]

      Examples:
        | case                                             | user |
        | has a list, and the right to be called by others | walt |
        | lacks that right, but has no list                | tilda |

    Scenario: Of two grounds for refusal, the earlier step decides
      When the controlling function sends a private call to yann with:
        | mcvideo-calling-user-id | alice  |
        | Contact;isfocus         | absent |
      Then the controlling function receives 403 with warning 104 [2]
      When the controlling function sends a private call to ulla with:
        | mcvideo-calling-user-id | bob |
      Then the controlling function receives 403 with warning 127 [6]

    Scenario: The caller gives up while the client rings
      Given the controlling function sends a private call to bob with:
        | mcvideo-calling-user-id | alice  |
        | Answer-Mode             | Manual |
      And bob answers 180
      And the controlling function receives 180
      When the controlling function cancels the INVITE
      Then bob receives a CANCEL [6/cancel]

    Scenario: The client answers as the caller gives up
      Given the controlling function sends a private call to bob with:
        | mcvideo-calling-user-id | alice  |
        | Answer-Mode             | Manual |
      And bob answers 180
      And the controlling function receives 180
      And a CANCEL will come too late for bob
      When the controlling function cancels the INVITE
      Then bob receives a CANCEL [6/cancel]
      When bob answers 200
      Then the controlling function receives 2xx or 4xx
      And the rest applies only if it is a 4xx
      And bob receives a BYE [crossed]

  @server
  Rule: Through a combined server

    Scenario: The called user's profile refuses the call
      When alice sends a private call to ulla
      Then alice receives 4xx or 6xx [6-refused]
      And no INVITE is sent [6-refused]
      And alice receives 403 with warning 127 [6]

    @needs-incoming-call-list
    Scenario: A caller cannot pass for the listed one
      When bob sends a private call to vera
      Then bob receives 4xx or 6xx [6A-refused]
      And the rest applies only if it came
      And no INVITE is sent [6A-refused]
      When bob sends a private call to vera with:
        | mcvideo-calling-user-id | alice |
      Then bob receives 4xx or 6xx [6A-disguised]
      And no INVITE is sent [6A-disguised]
      When alice sends a private call to vera
      Then vera receives an INVITE [invited]
