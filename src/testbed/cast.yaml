# The cast of version 1. Servers are provisioned with it, so it never changes: cast-2.yaml adds to it.
# A user has every right but those under `deny`, or only those under `allow`.

system:
  participating: sip:participating@mcvideo.example.org
  terminating: sip:terminating@mcvideo.example.org
  pre-established: sip:pre-established@mcvideo.example.org
  controlling: sip:controlling@mcvideo.example.org
  non-controlling: sip:non-controlling@mcvideo.example.org
  resource-priority: { normal: mcpttp.0, imminent-peril: mcpttp.8, emergency: mcpttp.15 }

users:
  - name: alice
    about: May do everything. Calls, raises alerts and cancels them.
    aliases:
      - { name: chief, activated: true, may-call: [driver] }
      - { name: deputy, activated: true }
      - { name: spare }
      - { name: gatekeeper, by-location: true }
    may-change-group-of: [bob, dave, mallory]
  - name: bob
    about: May do everything. Is called and notified.
    aliases: [{ name: driver, activated: true }]
  - name: carol
    about: May do everything. The third member of a group call.
    aliases: [{ name: medic, activated: true }]
  - name: dave
    about: May do everything. Belongs to the groups but is not affiliated to them.
  - name: erin
    about: May be called, but may ask for no call or alert other than ambient viewing.
    allow: [request-remote-initiated-ambient-viewing, request-locally-initiated-ambient-viewing]
    aliases: [{ name: trainee, activated: true }]
  - name: frank
    about: May start priority calls, but raise no alert, cancel nothing and choose no commencement mode.
    allow:
      - private-call
      - private-call-to-any-user
      - emergency-group-call
      - emergency-private-call
      - imminent-peril-call
      - request-remote-initiated-ambient-viewing
  - name: grace
    about: May call only bob, and only with manual commencement. May cancel a priority call but not an alert.
    deny:
      - private-call-to-any-user
      - automatic-commencement
      - force-auto-answer
      - cancel-emergency-alert
      - request-remote-initiated-ambient-viewing
      - location-info-when-talking
    private-call-list: [bob]
  - name: heidi
    about: Her priority calls and alerts are tied to fire-1 and to bob. May cancel an alert but not a call's priority.
    deny: [manual-commencement, cancel-group-emergency, cancel-private-emergency-call, cancel-imminent-peril]
    private-call-list: [bob]
    dedicated-group: fire-1
    emergency-recipient: bob
    max-group-calls: 1
  - name: ivan
    about: No controlling function is configured for his private, ambient and ad hoc calls.
    has-controller: false
  - name: judy
    about: Local policy refuses her calls and video pushed to her. Her client's service configuration has no ad hoc calls.
    barred: true
  - name: mallory
    about: May do everything, but belongs to no group.
  - name: zoe
    about: Unknown to the system. Do not provision her.
    bound: false

groups:
  - name: fire-1
    about: A chat group.
    kind: chat
    members: &crew [alice, bob, carol, dave, erin, frank, grace, heidi]
    affiliated: [alice, bob, carol]
  - name: fire-2
    about: A prearranged group.
    kind: prearranged
    members: *crew
    affiliated: [alice, bob, carol]
  - name: quiet
    about: A chat group that allows no alerts and no priority calls.
    kind: chat
    members: [alice, bob]
    affiliated: [alice, bob]
    deny: [emergency-call, emergency-alert, imminent-peril-call]
  - name: preconfigured
    about: Kept for preconfigured use only.
    kind: prearranged
    members: [alice, bob, carol]
    affiliated: [alice, bob, carol]
    preconfigured-use-only: true
  - name: regroup
    about: A temporary group made of two local users and the partner group.
    kind: prearranged
    members: [alice, ivan]
    affiliated: [alice, ivan]
    constituents: [partner]
    max-participants: 4
  - name: partner
    about: A prearranged group that the non-controlling function serves.
    kind: prearranged
    members: [bob, carol]
    affiliated: [bob, carol]
  - name: incident
    about: The ad hoc group of an earlier emergency alert.
    kind: adhoc
    members: [alice, bob, carol]
    affiliated: [alice, bob, carol]
