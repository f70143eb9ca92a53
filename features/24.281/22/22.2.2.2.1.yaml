clause: 24.281/22.2.2.2.1
title: The client starts an ad hoc group call over a pre-established session
role: client
requirements:
  - step: unsupported.1
    level: should
    text: When the service configuration has no ad hoc calls, the user is told so.
    about: [local-policy, shown]
  - step: unsupported.2
    text: The client then sends nothing.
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
  - step: 7a
    text: By list, Refer-To is a cid URL that names the Content-ID of a resource list.
  - step: 7a-disposition
    text: That list has the disposition recipient-list (RFC 5366).
  - step: 7b
    text: That list has an entry for each user, with a request in the URI's headers.
  - step: 7b-i
    text: By list, an Accept-Contact has the MCVideo feature tag, with require and explicit.
  - step: 7b-ii
    text: By list, an Accept-Contact has the MCVideo ICSI, with require and explicit.
  - step: 7b-iii-A
    text: By list, a user's wish to transmit at once is made an implicit request in SDP.
  - step: 7b-iii-B-I
    text: By list, the session type is adhoc.
  - step: 7b-iii-B-II
    text: By list, an identity chosen for the group is in <mcvideo-request-uri>.
  - step: 7b-iii-B-III
    text: By list, a broadcast call has <broadcast-ind> true.
  - step: 7b-iii-B-IV
    text: By list, <mcvideo-client-id> is the client's ID.
  - step: 7b-iii-B-V-AA
    text: By list, an alias that the user calls under is in <functional-alias-URI>.
  - step: 7b-iii-B-V-BB
    text: By list, an application priority that the user asks for is in <user-requested-priority>.
  - step: 7b-iii-B-V-CC
    text: By list, a call with end-to-end security has <end-to-end-security> true.
  - step: 7b-iii-C
    text: By list, a location report comes with an implicit request if the profile allows that.
  - step: 7b-iii-C-withheld
    basis: second-hand
    text: By list, there is no location report if the profile does not allow one (TS 24.484).
  - step: 7b-iii-D
    basis: second-hand
    text: By list, several bodies in one URI are the parts of a multipart/mixed body.
  - step: 8a
    text: By criteria, Refer-To is a cid URL that names the Content-ID of the REFER's own bodies.
  - step: 8b
    text: By criteria, an Accept-Contact has the MCVideo feature tag, with require and explicit.
  - step: 8c
    text: By criteria, an Accept-Contact has the MCVideo ICSI, with require and explicit.
  - step: 8d
    text: By criteria, a user's wish to transmit at once is made an implicit request in SDP.
  - step: 8e-i
    text: By criteria, the session type is adhoc.
  - step: 8e-ii
    text: By criteria, an identity chosen for the group is in <mcvideo-request-uri>.
  - step: 8e-iii
    text: By criteria, a broadcast call has <broadcast-ind> true.
  - step: 8e-iv
    text: By criteria, <mcvideo-client-id> is the client's ID.
  - step: 8e-v-A
    text: By criteria, an alias that the user calls under is in <functional-alias-URI>.
  - step: 8e-v-B
    text: By criteria, <call-participants-criterias> lists them, separated by commas.
  - step: 8e-v-C
    text: By criteria, an application priority that the user asks for is in <user-requested-priority>.
  - step: 8e-v-D
    text: By criteria, a call with end-to-end security has <end-to-end-security> true.
  - step: 8e-location
    text: By criteria, a location report comes with an implicit request if the profile allows that.
  - step: 8e-location-withheld
    basis: second-hand
    text: By criteria, there is no location report if the profile does not allow one (TS 24.484).
  - step: 9a
    text: After an alert, Refer-To is a cid URL that names the Content-ID of a resource list.
  - step: 9a-disposition
    text: That list has the disposition recipient-list (RFC 5366).
  - step: 9b
    text: That list has one entry, which is the alert's ad hoc group with a request in the URI's headers.
  - step: 9b-i
    text: After an alert, an Accept-Contact has the MCVideo feature tag, with require and explicit.
  - step: 9b-ii
    text: After an alert, an Accept-Contact has the MCVideo ICSI, with require and explicit.
  - step: 9b-iii-A
    text: After an alert, a user's wish to transmit at once is made an implicit request in SDP.
  - step: 9b-iii-B-I
    text: After an alert, the session type is adhoc.
  - step: 9b-iii-B-II
    text: After an alert, <mcvideo-client-id> is the client's ID.
  - step: 9b-iii-B-III-aa
    text: After an alert, an alias that the user calls under is in <functional-alias-URI>.
  - step: 9b-iii-B-III-bb
    text: After an alert, an application priority that the user asks for is in <user-requested-priority>.
  - step: 9b-iii-B-III-cc
    text: After an alert, <adhoc-grp-emg-alert-grp-ind> is true.
  - step: 9b-iii-B-III-dd
    text: After an alert, a call with end-to-end security has <end-to-end-security> true.
  - step: 9b-iii-C
    text: After an alert, a location report comes with an implicit request if the profile allows that.
  - step: 9b-iii-C-withheld
    basis: second-hand
    text: After an alert, there is no location report if the profile does not allow one (TS 24.484).
  - step: 9b-iii-D
    basis: second-hand
    text: After an alert, several bodies in one URI are the parts of a multipart/mixed body.
  - step: "10"
    text: Target-Dialog names the dialog of the pre-established session.
  - step: "11"
    text: Contact has the MCVideo feature tag and the MCVideo ICSI.
  - step: "12"
    text: The client sends a REFER so made, outside any dialog.
  - step: on-2xx.1
    text: On 2xx, the client turns to the media plane.
    excluded: The TS 24.581 media plane is outside the signalling that mcvet tests.
  - step: on-2xx.2
    text: When the 2xx has <preconfigured-group-id>, the client secures the call with that group's keys.
    excluded: Those keys protect only the media plane, and no later signalling shows which were chosen.
  - step: on-2xx.3
    level: may
    text: The client can tell the user the group identity that the 2xx gives.
  - step: on-failure.1
    level: may
    text: On a refusal, the client can tell the user that the call failed.
readings:
  - steps: [7b-iii-C-withheld, 8e-location-withheld, 9b-iii-C-withheld]
    defect: The steps on location reports say only when a report is included.
    reading: It is left out when the profile does not allow it. One that is sent all the same is a warning.
  - steps: [7b-iii-A, 8d, 9b-iii-A]
    defect: Steps 7b, 8d and 9b ask for SDP when the session's parameters need changing, which only the client knows.
    reading: SDP is required only with a request to transmit.
  - steps: [8e-location]
    defect: Two sub-steps of step 8e are numbered v.
    reading: The second is the requirement 8e-location.
  - steps: [8e-v-B]
    defect: Step 8e names <call-participants-criterias>, where the published schema has <call-participants-criteria>.
    reading: mcvet sends the second, and accepts both.
  - steps: [9a, 9b, 9b-iii-B-III-cc]
    defect: Step 9 does not say how a client learns of an ad hoc group's alert.
    reading: The alert that mcvet sends has <adhoc-grp-emg-alert-grp-ind>, and also the <adhoc-alert-ind> of later releases.
