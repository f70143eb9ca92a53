clause: 24.281/6.2.8.1.12
title: The Resource-Priority of an imminent peril group call
role: client
requirements:
  - step: own
    text: While the user's own imminent peril call is requested or granted, the INVITE or REFER has the imminent peril Resource-Priority.
  - step: group
    text: While MVIG is in-progress, the INVITE or REFER has the imminent peril Resource-Priority.
  - step: normal
    text: The request that cancels imminent peril has the normal Resource-Priority, and a call to a group in no priority state has no higher one.
readings:
  - steps: [group, normal]
    defect: Both lists apply when a user who may cancel imminent peril joins another user's call, or calls again after the end of their own.
    reading: mcvet sends the raised priority, and accepts the normal one too.
  - steps: [normal]
    defect: Read literally, the second list gives the normal Resource-Priority to every call to a group with no imminent peril.
    reading: A cancellation must have it. In an ordinary call, mcvet sends it and accepts its absence.
