clause: 24.281/6.2.8.1.2
title: The Resource-Priority of an emergency group call
role: client
requirements:
  - step: own
    text: While the user's own emergency call is requested or granted, the INVITE or REFER has the emergency Resource-Priority.
  - step: group
    text: While MVEG is in-progress, the INVITE or REFER has the emergency Resource-Priority.
  - step: cancel
    text: The request that cancels the emergency has the normal Resource-Priority.
readings:
  - steps: [group, 6.2.8.1.12/own]
    defect: Both 6.2.8.1.2 and 6.2.8.1.12 apply when a user asks for imminent peril in a group that is in an emergency.
    reading: The call has the emergency priority.
  - steps: [cancel, 6.2.8.1.12/normal]
    defect: During a cancellation the state of the user's own call is still "granted", so by 6.2.8.1.2 and 6.2.8.1.12 both the raised and the normal priority apply.
    reading: The cancellation has the normal priority.
  - steps: [own, group, 6.2.8.1.12/own, 6.2.8.1.12/group, 6.2.9.1/1]
    defect: 6.2.8.1.2, 6.2.8.1.12 and 6.2.9.1 do not say whether Resource-Priority and the location stand in a REFER itself or in the request inside it.
    reading: mcvet puts Resource-Priority on the REFER and the location inside, and accepts either place.
