clause: 24.281/V19
title: What Release 19 changes
role: any
supporting: true
# Judged only for an implementation that claims Release 19.
requirements:
  - step: answer-identity
    basis: second-hand
    text: The originating participating function asserts its own identity in the 200 to a private call.
  - step: controlling-identity
    basis: second-hand
    text: The controlling function asserts its own identity in the INVITE of a private call.
  - step: terminating-identity
    basis: second-hand
    text: The terminating participating function asserts its own identity in the INVITE to a client.
  - step: multiplex-support
    basis: second-hand
    text: A client's service settings say by multiplex-support whether it can multiplex its media.
readings:
  - steps: [answer-identity, controlling-identity, terminating-identity, 6.3.2.1.3/4, 9.2.4.3.1/10, 9.2.4.4/11,
            10.2.2.3.1.1/on-180.2, 10.2.2.3.1.1/on-200.4, 20.4.2.2.2/11, 20.4.2.2.2/on-2xx.1a, H.2/opf-cf.identity,
            H.2/tpf-client.identity, H.3/2-identity, H.3/3-identity, H.3/4-identity]
    defect: Several clauses have a function pass on the P-Asserted-Identity that it received, where Release 19 has it assert its own.
    reading: mcvet passes it on. It accepts the function's own too, unless the release given by --release says otherwise.
