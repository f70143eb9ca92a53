clause: 24.281/7.3.5
title: The server logs a user off
role: participating
second-hand: true
requirements:
  - step: accepted
    text: A PUBLISH that removes the settings with Expires 0 gets 200.
  - step: binding
    basis: essential
    text: The user's binding is removed, so that the user's INVITE gets no 200.
  - step: unreachable
    text: No INVITE or MESSAGE is sent to a user who has logged off.
  - step: settings
    basis: text
    text: The publication is removed, so that a PUBLISH with its SIP-If-Match gets no 200 (RFC 3903 6).
  - step: affiliations
    text: The user's affiliations are ended, by a PUBLISH with Expires 0 to the controlling function.
  - step: others
    basis: essential
    text: Other users stay bound, so that their INVITE gets 200.
readings:
  - steps: [binding, affiliations]
    defect: The sources do not say what becomes of the user's other clients at the same public identity.
    reading: mcvet keeps their bindings, and ends the affiliations with the last. No scenario depends on it.
