clause: 24.281/6.3.8.1
title: When a group call ends
role: controlling
second-hand: true
requirements:
  - step: "1"
    text: A prearranged call ends when the media plane reports that it is inactive.
    excluded: mcvet sets that timer to a day, as it sends no media.
  - step: "2"
    basis: essential
    text: When only one participant is left in a prearranged call, that one gets a BYE.
  - step: 2-others
    text: While two participants are left, a member's leaving sends no BYE to them.
  - step: "3"
    level: may
    text: A prearranged call ends with a BYE to everybody when its caller leaves, if local policy says so.
    excluded: Local policy decides, so both outcomes are right.
  - step: 3-chat
    text: When the first user to join a chat call leaves, no BYE goes to the others.
  - step: "4"
    text: A call ends when too few affiliated members are present.
    excluded: No setting is known to give that number.
  - step: "5"
    basis: essential
    text: Every participant gets a BYE when the call has lasted the group's maximum duration (TNG3).
  - step: 5-early
    text: No BYE ends the call before that time, which starts afresh with each call.
  - step: anew
    basis: essential
    text: After a prearranged call has ended, the next call on the group sends an INVITE to each member again.
readings:
  - steps: ["2"]
    defect: A call ends with one participant left, but two products keep a chat call until it is empty.
    reading: The simulator keeps it. Either passes in a chat call.
