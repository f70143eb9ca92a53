clause: 24.281/20.4.2.3.2
title: The controlling function binds a functional alias to groups
role: controlling
carried-out: "8"
requirements:
  - step: "1"
    level: may
    text: The function refuses the request with 500 when it lacks resources.
    excluded: Congestion cannot be brought about from outside. A 500 makes a scenario inconclusive.
  - step: "2"
    refusal: { status: 403 }
    text: A request whose Accept-Contact lacks the MCVideo ICSI gets 403, and goes no further.
  - step: "3"
    refusal: { status: 403, warning: 177 }
    text: A binding with no resource list, no <binding-ind> or no <binding-fa-uri> gets 403 with warning 177.
  - step: "4"
    refusal: { status: 403, warning: 177 }
    text: An unbinding with no resource list or no <unbinding-fa-uri> gets 403 with warning 177.
  - step: "5"
    refusal: { status: 403, warning: 178 }
    text: If the user has bound another alias to any listed group, the request gets 403 with warning 178 and changes nothing.
    about: [memory]
  - step: 6a
    text: With <binding-ind> true, the alias is bound to each listed group.
    about: [memory]
  - step: 6b
    text: With <binding-ind> false, the alias is unbound from the listed groups, and from no others.
    about: [received <entry>]
  - step: "7"
    text: The function accepts the request with 200.
  - step: 7a
    text: That 200 asserts the user's public identity, or else the function's own.
  - step: "8"
    text: That 200 is sent.
readings:
  - steps: [5]
    defect: As written, step 5 also refuses to unbind an alias from a group that has another.
    reading: mcvet sends 403 with warning 178, and accepts 200 too. The other binding must stand.
  - steps: [7a]
    defect: Step 7a does not say whose public user identity is asserted.
    reading: mcvet sends the user's, and accepts the function's own too.
