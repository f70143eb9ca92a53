clause: 24.281/F.1.3
title: The meaning of mcvideo-info
role: any
# The second list says what an element means if it is there; whether it must be is for the procedures to say. Its
# items that are not here only name values, which the procedures that set them check.
requirements:
  - step: body
    basis: essential
    text: An INVITE that starts an MCVideo call has an mcvideo-info body.
  - step: 2a
    text: An element that could be encrypted and is not has type="Normal".
  - step: 2b
    text: An identity in clear text is wrapped in <mcvideoURI>.
  - step: 2c
    text: An access token or client ID in clear text is wrapped in <mcvideoString>.
  - step: 2d
    text: An indicator in clear text is wrapped in <mcvideoBoolean>.
  - step: 3a
    text: An encrypted element has type="Encrypted".
  - step: 3b
    text: An encrypted element holds an <EncryptedData> of the XML Encryption namespace.
  - step: 3b-i
    text: If <EncryptedData> has a Type, it says that content is encrypted.
  - step: 3b-ii
    text: If it names a method, that is AES-128-GCM.
    about: [<EncryptionMethod>]
  - step: 3b-iii
    text: If it names a key, the name is the XPK-ID in base 64.
    about: [<KeyName>]
  - step: 3b-iv
    text: It has a <CipherData> whose <CipherValue> is the encrypted value.
  - step: values.2
    role: client
    text: Any <session-type> names the kind of call that the client wants.
  - step: values.3
    role: client
    text: In a group call, any <mcvideo-request-uri> is the group's identity.
  - step: values.3b
    role: controlling
    text: In a private call, any <mcvideo-request-uri> is the called user's MCVideo ID.
  - step: values.4
    role: participating
    text: Any <mcvideo-calling-user-id> is the MCVideo ID of the user who began the request.
  - step: values.5
    role: controlling
    text: Any <mcvideo-called-party-id> is the MCVideo ID of the user at whom the request ends.
  - step: values.6
    role: controlling
    text: Any <mcvideo-calling-group-id> tells the terminating user which group it is about.
  - step: values.17
    role: client
    text: If there is an <mcvideo-client-id>, it is that of the client that began the request.
  - step: values.19a-i-forged
    role: client
    basis: essential
    text: A client does not take a call whose I_MESSAGE has a forged signature.
  - step: values.19a-i
    role: client
    basis: second-hand
    text: A client turns down with 488 a call whose I_MESSAGE does not verify, and no other, and any <release-reason> says why.
  - step: absent-priority
    role: controlling
    text: An INVITE with none of the three indicators asks for a call of normal priority.
    about: [<emergency-ind>, <imminentperil-ind>, <alert-ind>]
  - step: absent-broadcast
    role: controlling
    text: An INVITE with no <broadcast-ind> asks for a call that is not a broadcast.
  - step: absent-alias
    role: controlling
    text: A first-to-answer call with no <call-to-functional-alias-ind> lists users, not aliases.
    about: [sent INVITE]
  - step: unknown
    text: The recipient ignores elements and attributes that it does not know.
    about: [2xx, sent INVITE]
readings:
  - steps: [values.2]
    defect: The session type is "one-to-one video pull" in 12.2.2.1, and "pull-from-user" in F.1.3.
    reading: mcvet accepts both.
  - steps: [body]
    defect: The clause does not say that a call must have the body, though every procedure adds one.
    reading: A call without it fails. A client's INVITE counts as a call if it has a resource list or an answer mode, or goes to the test bed's identity for calls. Any other may set up a pre-established session.
  - steps: [values.2, values.3, values.3b, values.4, values.5, values.6, values.17]
    defect: The second list says that elements "can be included".
    reading: Only a wrong value fails here. A missing element is judged under the procedure's clause.
  - steps: [body, I.2.1/name, I.2.1/body]
    defect: Several clauses misspell the media type and the info package of mcvideo-info.
    reading: mcvet sends the usual names. It accepts the media type without "+xml" too.
