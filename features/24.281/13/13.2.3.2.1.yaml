clause: 24.281/13.2.3.2.1
title: The controlling function takes a one-to-one video push
role: controlling
carried-out: "5"
requirements:
  - step: "1"
    refusal: { status: 404 }
    text: A push to an identity that is not allocated for one-to-one video push is refused, and nobody is invited.
  - step: 1-status
    basis: second-hand
    text: That refusal is a 404.
  - step: "2"
    refusal: { status: 403 }
    text: A caller who may not push video gets 403 with a warning, and nobody is invited.
    about: [local-policy]
  - step: 2-warning
    basis: second-hand
    text: That warning is 100.
  - step: "3"
    refusal: { status: 403 }
    text: A push to a user who may not receive one gets 403 with a warning, and nobody is invited.
    about: [local-policy]
  - step: 3-warning
    basis: second-hand
    text: That warning is 100.
  - step: "4"
    text: Each push gets a session identity of its own.
  - step: "5"
    text: The listed user is invited.
  - step: 5-content
    basis: essential
    text: The INVITE names the caller, keeps the session type and offers the caller's video.
readings:
  - steps: [3, 5]
    defect: Step 3 takes the called user from <mcvideo-called-party-id>, and step 5 from the resource list.
    reading: The tests send both. The simulator uses the list when the element is absent.
