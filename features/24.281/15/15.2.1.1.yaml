clause: 24.281/15.2.1.1
title: The client starts ambient viewing on demand
role: client
requirements:
  - step: remote-denied.inform
    text: A user who may not ask for remotely initiated viewing is told so.
  - step: remote-denied.exit
    text: For such a user, the client sends no INVITE.
  - step: local-denied.inform
    text: A user who may not ask for locally initiated viewing is told so.
  - step: local-denied.exit
    text: For such a user, the client sends no INVITE.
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
    text: The session type is ambient-viewing.
  - step: "8"
    text: The mcvideo-info body says which side starts the viewing.
  - step: 8a
    text: When the user is to be viewed, <ambient-viewing-type> is local-init.
  - step: 8b
    text: When the user is to view, <ambient-viewing-type> is remote-init.
  - step: "9"
    text: A resource list names the other user.
  - step: 9-disposition
    text: That list has the disposition recipient-list (RFC 5366).
  - step: 10a
    text: For end-to-end security, the client fetches keying material from the KMS if it has none that will do.
    excluded: The client fetches keys from the KMS over HTTP, outside the signalling, and only when it has none.
  - step: 10b
    text: For end-to-end security, the client makes a PCK from its keying material.
  - step: 10c
    text: For end-to-end security, the client gives the PCK an ID of the bits 0001 and 28 random ones.
  - step: 10d
    basis: second-hand
    text: For end-to-end security, the client encrypts the PCK to a UID made from the other user's identity and the time.
  - step: 10e
    text: For end-to-end security, the client carries the encrypted PCK and its ID in a MIKEY-SAKKE I_MESSAGE.
  - step: 10e-sent
    basis: essential
    text: The request for a call with end-to-end security carries the I_MESSAGE.
  - step: 10e-sdp
    basis: second-hand
    text: The I_MESSAGE travels in the offer's key-mgmt attribute (clause 6.2.1).
  - step: 10f
    text: For end-to-end security, the client puts its user's MCVideo ID in the I_MESSAGE's IDRi.
  - step: 10g
    basis: second-hand
    text: For end-to-end security, the client signs the I_MESSAGE with its user's key for the current time.
  - step: "11"
    text: The INVITE has an SDP offer.
  - step: 11-video
    basis: essential
    text: The offer has a video stream.
  - step: 11-streams
    basis: second-hand
    text: The offer has a control stream of the format MCVideo.
  - step: "12"
    text: For locally initiated viewing, the offer has mc_implicit_request, so that this client transmits.
  - step: "13"
    text: For remotely initiated viewing, the offer has mc_implicit_request, so that the other client transmits.
  - step: "14"
    text: Priv-Answer-Mode is Auto.
  - step: "15"
    text: For an authorised user, the client sends the INVITE.
  - step: on-183.1
    text: A 183 with the null alert in Alert-Info makes the client show no progress.
  - step: on-183.2
    level: may
    text: On another 183, the client can show progress to a user who is to view.
  - step: on-200.1
    text: On 200, the client starts the media plane.
    excluded: The TS 24.581 media plane is outside the signalling that mcvet tests.
  - step: on-200.2
    text: On 200, a user who views is told that the call is established.
  - step: on-200.3
    text: On 200, a user who is viewed is not told that the call is established.
  - step: on-200.4a
    text: After local-init, the client remembers that its user is the one viewed.
  - step: on-200.4b
    text: After remote-init, the client remembers that its user is the one who views.
  - step: on-200.5
    text: The client remembers the type of the viewing.
readings:
  - steps: [12, 13, 15.2.2.1/8d, 15.2.2.1/8e]
    defect: 15.2.1.1 steps 12 and 13 and 15.2.2.1 steps 8d and 8e ask only that 6.4 be followed.
    reading: The offer has mc_implicit_request in both kinds of viewing.
  - steps: [on-183.1]
    defect: The null alert in a 183 is an old and a new value run together.
    reading: It is <file:///dev/null>.
