clause: 24.281/9.2.1.2.1.1
title: The client starts a prearranged call
role: client
second-hand: true
# Clause 9.2 has what both kinds of group call ask of the INVITE, 6.2.1 its offer, and H.2 whom it names.
requirements:
  - step: preconfigured
    text: The client sends no INVITE for a group that is for preconfigured use only.
  - step: preconfigured-told
    level: should
    text: It shows the user that the call is not allowed.
    about: [shown]
  - step: invite
    basis: essential
    text: For any other prearranged group, the client sends an INVITE.
  - step: session-type
    text: The INVITE has the <session-type> "prearranged".
  - step: client-id
    text: It has the client's ID in <mcvideo-client-id>.
  - step: timer
    level: should
    text: It lists the timer option in Supported, and has Session-Expires.
  - step: refresher
    text: Any Session-Expires has no refresher, or refresher=uac.
  - step: media-plane
    text: On a 2xx, the client starts the media plane.
    excluded: The media plane of TS 24.581 is not signalling.
