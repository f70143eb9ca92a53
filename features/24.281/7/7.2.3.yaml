clause: 24.281/7.2.3
title: The client publishes its service settings alone
role: client
second-hand: true
requirements:
  - step: publish
    text: The client sends a PUBLISH of its settings after a REGISTER with its token, and whenever they change.
    about: [sent PUBLISH]
  - step: user
    basis: essential
    text: A PUBLISH without the token has the user's MCVideo ID in mcvideo-request-uri.
    about: [<mcvideo-request-uri>]
  - step: client-id
    text: The PUBLISH has the mcvideo-client-id.
    about: [<mcvideo-client-id>]
  - step: settings
    basis: essential
    text: The PUBLISH has a body with the settings.
    about: [settings]
  - step: answer-mode
    text: The settings have an entity with an id, whose answer-mode is automatic or manual.
    about: [<answer-mode>]
  - step: choice
    basis: essential
    text: The answer-mode of the settings is the one that the user has chosen.
    about: [<answer-mode>]
  - step: profile
    text: The settings have a selected-user-profile-index.
    about: [<selected-user-profile-index>]
