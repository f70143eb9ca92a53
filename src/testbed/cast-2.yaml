# What version 2 adds to cast.yaml. No earlier user or group changes, so neither side is in the other's groups.
# Any two rights differ for one of these users or an earlier one, and each right is absent for one of these.

resource-priority: { normal: mcpttq.3, imminent-peril: mcpttq.7, emergency: mcpttq.12 }
emergency-seconds: 300

users:
  - name: kim
    about: May call only bob. May start a private emergency but not cancel it, and cancel a group's but not start it.
    omits-denied: true
    deny:
      - private-call-to-any-user
      - automatic-commencement
      - emergency-group-call
      - cancel-private-emergency-call
      - request-remote-initiated-ambient-viewing
      - functional-alias-binding-with-group
      - location-info-when-talking
    private-call-list: [bob]
    aliases: [{ name: cadet, activated: true }]
  - name: leo
    about: Has no private call list, and so may call anybody. May start a group's emergency but not cancel it.
    omits-denied: true
    deny:
      - private-call-to-any-user
      - manual-commencement
      - force-auto-answer
      - emergency-private-call
      - cancel-group-emergency
      - imminent-peril-call
      - activate-emergency-alert
      - request-locally-initiated-ambient-viewing
      - location-info-when-talking
  - name: nina
    about: May make no private or ad hoc call. May start an imminent peril call or an alert, but cancel neither.
    omits-denied: true
    deny:
      - private-call
      - manual-commencement
      - emergency-private-call
      - cancel-imminent-peril
      - cancel-emergency-alert
      - adhoc-group-call
  - name: wendy
    about: Local policy lets her, and nobody else, ask for the location of any user. May be authorised at two clients.
    may-locate: true
    max-authorisations: 2
  - name: xena
    about: Local policy lets her, and nobody else, configure the location reports of any user.
    may-configure-location: true
  - name: ulla
    about: May take part in no private call.
    takes-private-calls: false
    incoming-call-list: [alice]
    takes-calls-from-anybody: false
  - name: vera
    about: May be called only by alice.
    refuses-pull: true
    omits-denied: true
    incoming-call-list: [alice]
    takes-calls-from-anybody: false
  - name: walt
    about: Answers by hand. Lists alice as a caller, but may be called by anybody.
    answer-mode: manual
    incoming-call-list: [alice]
    max-private-call: 60
  - name: tilda
    about: Lists no callers, and so may be called by anybody.
    takes-calls-from-anybody: false
    max-private-call: 60
  - name: yann
    about: His client gives no answer mode. May take part in no private call.
    answer-mode: null
    takes-private-calls: false
  - name: hugo
    about: May do everything, and alone may see and change the affiliations of other users.
    affiliates-others: true
  - name: gwen
    about: Belongs to three groups, but may be affiliated to only two at a time.
    max-affiliations: 2
  - name: uma
    about: May do everything. Starts the calls on squad and on the groups with limits.
  - name: vic
    about: May do everything. Is the required member of roll-call and muster.
  - name: wes
    about: May start and cancel priority calls, but neither raise nor cancel an alert.
    deny: [activate-emergency-alert, cancel-emergency-alert]
  - name: zara
    about: May neither start nor cancel a group's priority call. Is the required member of cabin.
    deny: [emergency-group-call, cancel-group-emergency, imminent-peril-call, cancel-imminent-peril]
  - name: yuri
    about: May do everything. Belongs to squad and command-net but is not affiliated to them.

groups:
  - name: fire-3
    about: A chat group.
    kind: chat
    members: &crew [kim, leo, nina]
    affiliated: *crew
  - name: drill
    about: A chat group that allows alerts, but no priority calls.
    kind: chat
    members: *crew
    affiliated: *crew
    omits-denied: true
    deny: [emergency-call, imminent-peril-call]
  - name: watch
    about: A chat group that allows emergency calls, but no alerts and no imminent peril calls.
    kind: chat
    members: *crew
    affiliated: *crew
    omits-denied: true
    deny: [emergency-alert, imminent-peril-call]
  - name: brief
    about: A prearranged group whose calls end after a minute. It allows no alerts and no priority calls.
    kind: prearranged
    members: &brief [vera, walt, tilda]
    affiliated: *brief
    deny: [emergency-call, emergency-alert, imminent-peril-call]
    max-duration: 60
  - name: ward-1
    about: A chat group.
    kind: chat
    members: &ward [hugo, gwen]
    affiliated: [hugo]
  - name: ward-2
    about: A chat group.
    kind: chat
    members: *ward
    affiliated: [hugo]
  - name: ward-3
    about: A chat group whose members may not subscribe to the state of its calls.
    kind: chat
    members: *ward
    affiliated: [hugo]
    hides-participants: true
  - name: squad
    about: A prearranged group with four affiliated members.
    kind: prearranged
    members: [uma, vic, wes, zara, yuri]
    affiliated: &squad [uma, vic, wes, zara]
  - name: command-net
    about: A prearranged group whose members differ in their rights to start and to join a call.
    kind: prearranged
    members: [uma, vic, wes, zara, yuri]
    affiliated: *squad
    may-start: [uma, vic, zara]
    may-join: [uma, vic, wes]
  - name: cabin
    about: A prearranged group with more affiliated members than a call takes.
    kind: prearranged
    members: *squad
    affiliated: *squad
    max-participants: 2
    required: [zara]
  - name: booth
    about: A chat group with more affiliated members than a call takes.
    kind: chat
    members: &trio [uma, vic, wes]
    affiliated: *trio
    max-participants: 2
  - name: roll-call
    about: A prearranged group whose calls wait for a required member.
    kind: prearranged
    members: *trio
    affiliated: *trio
    required: [vic]
  - name: muster
    about: A prearranged group whose calls cannot do without a required member.
    kind: prearranged
    members: *squad
    affiliated: *squad
    required: [vic]
    abandons: true
  - name: reserve
    about: A chat group that is kept for preconfigured use only.
    kind: chat
    members: [uma, vic]
    preconfigured-use-only: true
  - name: retired
    about: A prearranged group that is disabled.
    kind: prearranged
    members: [uma, vic]
    disabled: true
