clause: 24.281/7.3.2
title: The server authorises a user by a third-party REGISTER
role: participating
second-hand: true
requirements:
  - step: accepted
    text: A third-party REGISTER that encloses a client's REGISTER with a good token gets 200.
  - step: binding
    basis: essential
    text: A good token in a REGISTER binds the user to the public identity, so that the user's INVITE gets 200.
  - step: token
    basis: essential
    text: A REGISTER with a bad token or with none binds nobody, so that the user's INVITE gets no 200.
  - step: limit
    text: A client beyond the user's limit is not bound, so that once the others have logged off an INVITE gets no 200.
  - step: devices
    text: The 200 to a REGISTER has multiple-devices-ind true if the user now has several bindings, and not otherwise.
  - step: renewal
    text: A later REGISTER with the feature tags keeps the binding, so that the user's INVITE still gets 200.
  - step: end
    text: >-
      Once the registration has run out, has been removed or has lost the feature tags, its binding is gone and the
      user's INVITE gets no 200.
readings:
  - steps: [token, limit]
    defect: No source names the response to a third-party REGISTER that is not authorised.
    reading: mcvet answers 200. It accepts any final response, and looks at the user's next call.
