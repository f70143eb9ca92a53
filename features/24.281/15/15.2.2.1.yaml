clause: 24.281/15.2.2.1
title: The client starts ambient viewing over a pre-established session
role: client
requirements:
  - step: remote-denied.inform
    text: A user who may not ask for remotely initiated viewing is told so.
  - step: remote-denied.exit
    text: For such a user, the client sends no REFER.
  - step: local-denied.inform
    text: A user who may not ask for locally initiated viewing is told so.
  - step: local-denied.exit
    text: For such a user, the client sends no REFER.
  - step: refer
    text: For an authorised user, the client sends a REFER outside any dialog, made as these steps say.
  - step: security.1
    text: For end-to-end security, the client fetches keying material from the KMS if it has none that will do.
    excluded: The client fetches keys from the KMS over HTTP, outside the signalling, and only when it has none.
  - step: security.2
    text: For end-to-end security, the client makes a PCK from its keying material.
  - step: security.3
    text: For end-to-end security, the client gives the PCK an ID of the bits 0001 and 28 random ones.
  - step: security.4
    basis: second-hand
    text: For end-to-end security, the client encrypts the PCK to a UID made from the other user's identity and the time.
  - step: security.5
    text: For end-to-end security, the client carries the encrypted PCK and its ID in a MIKEY-SAKKE I_MESSAGE.
  - step: security.5-sent
    basis: essential
    text: The request for a call with end-to-end security carries the I_MESSAGE.
  - step: security.5-sdp
    basis: second-hand
    text: The I_MESSAGE travels in the offer's key-mgmt attribute (clause 6.2.1).
  - step: security.6
    text: For end-to-end security, the client puts its user's MCVideo ID in the I_MESSAGE's IDRi.
  - step: security.7
    basis: second-hand
    text: For end-to-end security, the client signs the I_MESSAGE with its user's key for the current time.
  - step: "1"
    text: The Request-URI is the identity of the pre-established session.
  - step: 1-contact
    basis: second-hand
    text: That identity is the Contact of the 200 that set the session up.
    about: [Request-URI]
  - step: "2"
    text: Refer-Sub is false.
  - step: "3"
    text: Supported has norefersub.
  - step: "4"
    text: Require has multiple-refer.
  - step: "5"
    level: may
    text: The REFER can name one of the user's public identities in P-Preferred-Identity.
  - step: "6"
    text: P-Preferred-Service is the MCVideo ICSI.
  - step: "7"
    text: Refer-To is a cid URL that names the Content-ID of a resource list.
  - step: 7-disposition
    text: That list has the disposition recipient-list (RFC 5366).
  - step: "8"
    text: The list has one entry, which is the other user with a body in the URI's headers.
  - step: 8a-i
    text: In that body, the session type is ambient-viewing.
  - step: 8a-type
    text: That body says which side starts the viewing.
  - step: 8a-ii
    text: When the user is to be viewed, <ambient-viewing-type> is local-init.
  - step: 8a-iii
    text: When the user is to view, <ambient-viewing-type> is remote-init.
  - step: 8b
    text: The entry's Priv-Answer-Mode is Auto.
  - step: 8c
    text: With end-to-end security, the entry has SDP for the session's media.
  - step: 8c-streams
    basis: essential
    text: That SDP has a video stream.
  - step: 8d
    basis: second-hand
    text: For locally initiated viewing, the client makes an implicit request to transmit.
  - step: 8e
    basis: second-hand
    text: For remotely initiated viewing, the client makes that request for the other client.
    about: [SDP/mc_implicit_request]
  - step: "9"
    text: Target-Dialog names the dialog of the pre-established session.
  - step: on-2xx.1
    text: On 2xx, the client turns to the media plane.
    excluded: The TS 24.581 media plane is outside the signalling that mcvet tests.
  - step: on-2xx.2
    text: On 2xx, a user who is to be viewed is shown no progress.
  - step: on-media.1
    text: A user who is viewed is not told that the call is established.
  - step: on-media.2
    text: When the media plane establishes the call, a user who views is told so.
    excluded: Only a TS 24.581 message can establish the call, and that standard defines none for it yet.
  - step: on-media.3a
    text: After local-init, the role that the client remembers is that of the user viewed.
  - step: on-media.3b
    text: After remote-init, the role that the client remembers is that of the user who views.
  - step: on-media.4
    text: The type of viewing that the client remembers is the one that it sent.
readings:
  - steps: [on-media.1, on-media.3a, on-media.3b, on-media.4]
    defect: The steps on establishment depend on a TS 24.581 message that an editor's note says is undefined.
    reading: A cached role or type is checked only if the client has one.
  - steps: [1, 1-contact, 22.2.2.2.1/1, 22.2.2.2.1/1-contact]
    defect: Step 1 of 15.2.2.1 and of 22.2.2.2.1 does not say how the client learns the pre-established session's identity.
    reading: It learns it from Contact in the 200. Using the identity that the set-up INVITE went to is a warning.
  - steps: [7, 22.2.2.2.1/7a, 22.2.2.2.1/8a, 22.2.2.2.1/9a]
    defect: 15.2.2.1 step 7 and 22.2.2.2.1 steps 7a, 8a and 9a set Content-ID to the cid URL.
    reading: mcvet sends it without "cid:", and accepts both.
  - steps: [8d, 8e, 22.2.2.2.1/7b-iii-A, 22.2.2.2.1/8d, 22.2.2.2.1/9b-iii-A]
    defect: 15.2.2.1 steps 8d and 8e and 22.2.2.2.1 do not say whether an implicit request in the pre-established session's own offer carries over.
    reading: mcvet sends SDP with the request, and accepts no SDP if an offer in the session made the request. In 15.2.2.1 a missing request is a warning.
  - steps: [8, 8b, 22.2.2.2.1/7b, 22.2.2.2.1/9b]
    defect: 15.2.2.1 step 8 and 22.2.2.2.1 steps 7b and 9b put header fields inside the URI's body parameter.
    reading: They are headers of the URI, beside the body.
  - steps: [9, 22.2.2.2.1/10]
    defect: 15.2.2.1 step 9 and 22.2.2.2.1 step 10 do not say from which end Target-Dialog's tags are named.
    reading: mcvet sends the recipient's view, and accepts both.
