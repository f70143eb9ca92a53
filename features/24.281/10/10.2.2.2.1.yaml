clause: 24.281/10.2.2.2.1
title: The client starts a private call
role: client
requirements:
  - step: "1"
    text: The Request-URI is the identity of the user's participating function.
  - step: "2"
    level: may
    text: The INVITE can name one of the user's public identities in P-Preferred-Identity.
  - step: "3"
    text: Contact has the MCVideo feature tag and the MCVideo ICSI.
  - step: "4"
    text: An Accept-Contact has the MCVideo feature tag, with require and explicit.
  - step: "5"
    text: P-Preferred-Service is the MCVideo ICSI.
  - step: "6"
    text: An Accept-Contact has the MCVideo ICSI, with require and explicit.
  - step: "7"
    text: A resource list names the user or the functional alias that is called.
  - step: 7-disposition
    text: That list has the disposition recipient-list (RFC 5366).
  - step: 8a
    text: For end-to-end security, the client fetches keying material from the KMS if it has none that will do.
    excluded: The client fetches keys from the KMS over HTTP, outside the signalling, and only when it has none.
  - step: 8b
    text: For end-to-end security, the client makes a PCK from its keying material.
  - step: 8c
    text: For end-to-end security, the client gives the PCK an ID of the bits 0001 and 28 random ones.
  - step: 8d
    basis: second-hand
    text: For end-to-end security, the client encrypts the PCK to a UID made from the other user's identity and the time.
  - step: 8e
    text: For end-to-end security, the client carries the encrypted PCK and its ID in a MIKEY-SAKKE I_MESSAGE.
  - step: 8e-sent
    basis: essential
    text: The request for a call with end-to-end security carries the I_MESSAGE.
  - step: 8e-sdp
    basis: second-hand
    text: The I_MESSAGE travels in the offer's key-mgmt attribute (clause 6.2.1).
  - step: 8g
    text: For end-to-end security, the client puts its user's MCVideo ID in the I_MESSAGE's IDRi.
  - step: 8f
    basis: second-hand
    text: For end-to-end security, the client signs the I_MESSAGE with its user's key for the current time.
  - step: "9"
    text: The INVITE has an SDP offer. It has a stream for transmission control, unless it is for a private call without that.
  - step: 9-video
    basis: essential
    text: The offer has a video stream.
  - step: 9-streams
    basis: second-hand
    text: Any control stream in the offer has the format MCVideo, and a pull or a push has one.
  - step: "10"
    text: When the user asks to transmit at once, the offer has mc_implicit_request.
  - step: 11a
    text: When the user forces an automatic answer, Priv-Answer-Mode is Auto.
  - step: 11a-unforced
    basis: essential
    text: When the user asks for manual commencement, no Priv-Answer-Mode overrides it with Auto (RFC 5373).
  - step: 11b-i
    text: When the user asks for automatic commencement, Answer-Mode is Auto.
  - step: 11b-ii
    text: When the user asks for manual commencement, Answer-Mode is Manual.
  - step: 11c-i
    text: The session type is private.
  - step: 11c-ii
    text: A call to a functional alias, and no other, has <call-to-functional-alias-ind> true.
  - step: 11c-iii
    text: When the user calls under an active functional alias, <functional-alias-URI> is that alias.
  - step: 11c-iv
    text: When the user asks for an application priority, <user-requested-priority> is that value.
  - step: "12"
    basis: essential
    text: An emergency private call has the emergency Resource-Priority.
  - step: 12-otherwise
    text: The emergency states are kept for each other user, and give no priority to a call to anybody else.
  - step: "13"
    text: The client sends the INVITE.
  - step: on-183.1
    level: may
    text: On 183, the client can show that the call is progressing.
  - step: on-200.1
    text: On 200, the client starts the media plane.
    excluded: The TS 24.581 media plane is outside the signalling that mcvet tests.
  - step: on-200.2
    basis: second-hand
    text: On 200, an emergency private call becomes granted, and an alert sent with it becomes initiated.
    about: [MVEPC granted, MVPEA initiated]
  - step: on-200.3
    text: On 200, and not before, the user is told that the call is established.
  - step: on-300
    text: On 300, the client sends a new INVITE that follows this clause.
  - step: on-300.1
    text: The new INVITE's resource list names the user that the 300 gave in <mcvideo-request-uri>.
    about: ["@uri"]
  - step: on-300.2
    text: The new INVITE has no <call-to-functional-alias-ind>.
  - step: on-300.3
    text: The new INVITE's <called-functional-alias-URI> is the alias that was first called.
  - step: on-failure
    basis: second-hand
    text: On a refusal, the states of an emergency private call and of its alert go back to their start.
    about: [MVEPC capable, MVEPP no-emergency, MVPEA no-alert]
  - step: on-info
    basis: second-hand
    text: An INFO in the session settles an alert that was left pending.
    about: [MVPEA initiated, MVPEA no-alert]
readings:
  - steps: [8g, 8f]
    defect: In step 8, g stands before f.
    reading: The letters are kept as written.
  - steps: [8e-sent, 8e-sdp, 15.2.1.1/10e-sent, 15.2.1.1/10e-sdp, 15.2.2.1/security.5-sent, 15.2.2.1/security.5-sdp]
    defect: 10.2.2.2.1 step 8, 15.2.1.1 step 10 and 15.2.2.1 leave it to 6.2.1 where the I_MESSAGE is carried.
    reading: mcvet sends it in a=key-mgmt. An application/mikey body instead is a warning, and a request with neither fails.
  - steps: [9, 9-streams, 10]
    defect: Steps 9 and 10 ask for a transmission control stream, but nothing on the wire tells this procedure from the private call without transmission control (10.2.3).
    reading: A private call may have no m=application, and then makes no implicit request. A pull, a push and ambient viewing must have it.
  - steps: [11a-unforced]
    defect: 'Step 11 does not forbid "Priv-Answer-Mode: Auto" when the user did not force it.'
    reading: It fails beside manual commencement, as it overrides what the user asked for.
  - steps: [F.1.2/anyExt, 15.2.1.1/8, 20.4.2.1.2/6a, 20.4.2.1.3/6a]
    defect: 10.2.2.2.1, 15.2.1.1 and 20.4.2.1 place elements straight in <mcvideo-Params> that the schema has in <anyExt>.
    reading: mcvet sends them in <anyExt>. The other place is a warning.
  - steps: [on-300]
    defect: The procedure on a 300 does not say which requests can be redirected.
    reading: It is tested for a call to a functional alias.
