clause: 24.281/8.3.1.2
title: The PIDF documents that carry affiliations
role: any
requirements:
  - step: user.1
    text: A per-user document is well-formed, with PIDF's <presence> as its root.
  - step: user.2
    text: Its entity is the user's MCVideo ID.
  - step: user.3
    text: It has one <tuple> for each of the user's clients.
  - step: user.4
    level: may
    text: It has a <p-id> that identifies a PUBLISH.
  - step: user.5
    text: Each of its tuples has the client ID as its id.
  - step: user.6
    text: Each of its tuples has one <status>.
  - step: user.7
    text: That <status> has one <affiliation> for each group that the user wants at that client.
  - step: user.8
    text: Each such <affiliation> names the group in its group attribute.
  - step: user.9
    level: may
    text: Such an <affiliation> says how the affiliation stands.
  - step: user.10
    level: may
    text: Such an <affiliation> says when it expires.
  - step: group.1
    text: A per-group document is well-formed, with PIDF's <presence> as its root.
  - step: group.2
    text: Its entity is the group ID.
  - step: group.3
    text: It has exactly one <tuple>.
  - step: group.4
    level: may
    text: It has a <p-id> that identifies a PUBLISH.
  - step: group.5
    text: Its tuple has the user's MCVideo ID as its id.
  - step: group.6
    text: Its tuple has one <status>.
  - step: group.7
    text: That <status> has one <affiliation> for each client at which the user wants the group.
  - step: group.8
    text: Each such <affiliation> names the client in its client attribute.
  - step: group.9
    level: may
    text: Such an <affiliation> says when it expires.
  - step: group.10
    level: may
    text: That <status> names the user's active functional aliases.
  - step: dynamic.1
    text: A document with a group's dynamic data is well-formed, with PIDF's <presence> as its root.
  - step: dynamic.2
    text: Its entity is the group ID.
  - step: dynamic.3
    level: may
    text: It has a <groupStatus>.
  - step: dynamic.4
    level: may
    text: That <groupStatus> says who changed it.
  - step: dynamic.5
    level: may
    text: It has an <additionalData>.
  - step: dynamic.6
    level: may
    text: That <additionalData> gives the group's broadcast alias.
  - step: dynamic.7
    level: may
    text: That <additionalData> gives the group's regroup alias.
  - step: dynamic.8
    level: may
    text: That <additionalData> says whether a call is going on.
  - step: dynamic.9
    text: It has one <tuple> for each affiliated user.
  - step: dynamic.10
    text: Each of its tuples has the member's MCVideo ID as its id.
  - step: dynamic.11
    text: Each of its tuples has one <status>.
  - step: dynamic.12
    text: That <status> has one <affiliation> for each client at which the member wants the group.
  - step: dynamic.13
    text: Each such <affiliation> names the client in its client attribute.
  - step: dynamic.14
    level: may
    text: Such an <affiliation> says when it expires.
  - step: dynamic.15
    level: may
    text: That <status> names the member's active functional aliases.
  - step: schema
    text: The status, expires and groupCallOngoing attributes have the types of table 8.3.1.2-1.
    about: ["@status", "@expires", "@groupCallOngoing"]
  - step: group-status
    text: The value of <groupStatus> is "in-peril" or "emergency".
readings:
  - steps: [user.1, group.1, dynamic.1]
    defect: The clause assigns a prefix to its namespace.
    reading: Any prefix is accepted.
  - steps: [dynamic.6]
    defect: The clause does not say what a group's broadcast alias is.
    reading: It may be any URI, and is looked for only where a participating function passes it on.
  - steps: [user.1, user.2, group.1, group.2, dynamic.1, dynamic.2]
    defect: Nothing marks a document as one of the three forms.
    reading: mcvet goes by the sender, the method and the content.
  - steps: [user.5, group.5, dynamic.10]
    defect: The clause puts a URI in the id of <tuple>, which RFC 3863 types as xs:ID.
    reading: The id is the URI.
  - steps: [dynamic.6, dynamic.7, dynamic.8, schema]
    defect: The prose misspells an attribute of <additionalData>, and writes all its attributes as elements.
    reading: The clause's schema decides.
  - steps: [user.7]
    defect: 8.3.1.2 and 8.3.2.2 do not say how a client ends its affiliations, and a server's procedure begins only with a PIDF.
    reading: 'mcvet sends "Expires: 0" with a PIDF that lists no group.'
