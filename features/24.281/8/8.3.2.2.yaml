clause: 24.281/8.3.2.2
title: The filters of a subscription to affiliations
role: any
requirements:
  - step: client.1
    text: A per-client filter is well-formed, with RFC 4661's <filter-set> as its root.
  - step: client.2
    text: It has an <ns-bindings>.
  - step: client.3
    text: It binds the prefix pidf to the PIDF namespace.
  - step: client.4
    text: It binds the prefix mcvideoPI10 to the affiliation namespace.
  - step: client.5
    text: It has a <filter>.
  - step: client.5A
    text: That <filter> has an id.
  - step: client.5B
    text: That <filter> has no uri attribute.
  - step: client.5C
    text: That <filter> has no domain attribute.
  - step: client.6
    text: That <filter> has a <what>.
  - step: client.7
    text: That <what> has an <include>.
  - step: client.7A
    text: That <include> has no type attribute.
  - step: client.7B
    text: That <include> selects the tuple whose id is the client ID.
  - step: user.1
    text: A per-user filter is well-formed, with RFC 4661's <filter-set> as its root.
  - step: user.2
    text: It has an <ns-bindings>.
  - step: user.3
    text: It binds the prefix pidf to the PIDF namespace.
  - step: user.4
    text: It binds the prefix mcvideoPI10 to the affiliation namespace.
  - step: user.5
    text: It has a <filter>.
  - step: user.5A
    text: That <filter> has an id.
  - step: user.5B
    text: That <filter> has no uri attribute.
  - step: user.5C
    text: That <filter> has no domain attribute.
  - step: user.6
    text: That <filter> has a <what>.
  - step: user.7
    text: That <what> has an <include>.
  - step: user.7A
    text: That <include> has no type attribute.
  - step: user.7B
    text: That <include> selects the tuple whose id is the user's MCVideo ID.
  - step: dynamic.1
    text: A filter for dynamic data is well-formed, with RFC 4661's <filter-set> as its root.
  - step: dynamic.2
    text: It has an <ns-bindings>.
  - step: dynamic.3
    text: It binds the prefix pidf to the PIDF namespace.
  - step: dynamic.4
    text: It binds the prefix mcvideoPI10 to the affiliation namespace.
  - step: dynamic.5
    text: It has a <filter>.
  - step: dynamic.5A
    text: That <filter> has an id.
  - step: dynamic.5B
    text: That <filter> has no uri attribute.
  - step: dynamic.5C
    text: That <filter> has no domain attribute.
  - step: dynamic.6
    text: That <filter> has a <what>.
  - step: dynamic.7
    text: That <what> has at least one <include>.
  - step: dynamic.7A
    text: No <include> has a type attribute.
  - step: dynamic.7B
    level: may
    text: Each <include> holds one of the five paths to a group's dynamic data.
readings:
  - steps: [client.5, client.7, user.5, user.7, dynamic.5, dynamic.7]
    defect: The clause asks for a <filter> and an <include>, and forbids no others.
    reading: One sound one is enough. A refresh that only removes, disables or enables filters is not judged.
  - steps: [client.1]
    defect: The clause says what a filter is like, but not that a client must send one.
    reading: The scenario is not applicable to a client whose SUBSCRIBE has none.
  - steps: [client.7B, user.7B, dynamic.7B]
    defect: The clause does not say who sends which form of filter.
    reading: mcvet goes by the content. A scenario that gets a sound filter of another form is inconclusive.
  - steps: [client.7B, user.7B]
    defect: The clause doubles the colon in "pidf:tuple".
    reading: mcvet sends one colon, and accepts one or two.
  - steps: [dynamic.7B]
    defect: The paths of step 7B for dynamic data put attributes, and the elements of 8.3.1.2, in the PIDF namespace, so as XPath they select nothing.
    reading: They are fixed strings that each name a part of the data.
