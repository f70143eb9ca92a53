clause: 24.281/9.2.1.5
title: The non-controlling function runs its group's part of a call
role: non-controlling
second-hand: true
requirements:
  - step: invite
    text: When the function accepts a call for its group, each affiliated member but the caller gets an INVITE, and nobody else does.
  - step: names
    basis: essential
    text: That INVITE has the member in <mcvideo-request-uri> and the caller in <mcvideo-calling-user-id>.
  - step: group
    text: It has the temporary group or the function's own in <mcvideo-calling-group-id>.
  - step: focus
    text: Its Contact has isfocus.
  - step: indicators
    basis: essential
    text: It keeps <emergency-ind> true.
  - step: priority
    text: It keeps the Resource-Priority.
  - step: change
    text: A re-INVITE of the controlling function's that changes <emergency-ind> reaches each member, even one who accepts later.
  - step: upgrade
    text: A member's re-INVITE with <emergency-ind> goes to the controlling function, with that member in <mcvideo-calling-user-id>.
  - step: upgrade-refused
    text: If the controlling function refuses that, the member gets a failure status, and no re-INVITE tells the others of an emergency.
    about: [refusal]
  - step: leave
    text: A member's BYE causes no BYE to the other members or to the controlling function, while two others are in the call.
    about: [unsent BYE]
  # No source rules out that the function carries on with its own group's call.
  - step: release
    text: When the controlling function ends the call, each member gets a BYE.
    about: [sent BYE]
  - step: deserted
    text: When nobody is left in the group's own call, each open invitation gets a CANCEL.
    about: [sent CANCEL]
readings:
  - steps: [invite, change, upgrade, leave, deserted]
    defect: No source reports this clause, and its number follows that of MCPTT's.
    reading: The function is held to what a controlling function does for the members, and to the routing of H.2.
