clause: 24.281/8.2.2.3.3
title: The group's owner takes a change of affiliation
role: controlling
second-hand: true
carried-out: accept
requirements:
  - step: interval
    text: A PUBLISH whose Expires is absent, or neither 0 nor 4294967295, gets 423 with that number in Min-Expires.
  - step: member
    basis: essential
    text: A PUBLISH for an unknown group, or for a user who is not a member, gets no 2xx, and no MESSAGE of the group's reaches that user.
    about: [membership, refusal, unsent MESSAGE]
  - step: member-status
    refusal: { status: 403 }
    text: That refusal is 403.
  - step: accept
    basis: essential
    text: Any other PUBLISH gets 200.
  - step: expires
    basis: text
    text: The 200 has Expires (RFC 3903 6).
  - step: entity
    text: A PIDF about another group or user than the request names gets its 200, and no MESSAGE shows that anybody is affiliated by it.
    about: [unsent MESSAGE, "200"]
  - step: join
    basis: essential
    text: A user who has been affiliated gets the MESSAGE of an alert on that group, and on no other.
    about: [memory, sent MESSAGE]
  - step: leave
    basis: essential
    text: After a PUBLISH with Expires 0, the user gets no MESSAGE of an alert on that group.
    about: [received Expires, unsent MESSAGE]
  - step: clients
    text: The NOTIFY has an <affiliation> for exactly the clients of the latest PUBLISH.
  - step: p-id
    text: That NOTIFY has the <p-id> of the PUBLISH.
  - step: expiry
    text: An affiliation ends when its time runs out.
    excluded: The only interval that the function takes is 136 years.
