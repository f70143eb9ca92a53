clause: 24.281/7.2.2
title: The client asks for service authorisation by a PUBLISH
role: client
second-hand: true
requirements:
  - step: token
    basis: essential
    text: The client sends a PUBLISH whose mcvideo-info has the mcvideo-access-token.
    about: [<mcvideo-access-token>]
  - step: client-id
    text: The PUBLISH has the mcvideo-client-id.
    about: [<mcvideo-client-id>]
  - step: settings
    basis: essential
    text: The PUBLISH has a body with the settings, without which nobody can call the user.
    about: [settings]
  - step: answer-mode
    text: The settings have an entity with an id, whose answer-mode is automatic or manual.
    about: [<answer-mode>]
  - step: profile
    text: The settings have a selected-user-profile-index.
    about: [<selected-user-profile-index>]
