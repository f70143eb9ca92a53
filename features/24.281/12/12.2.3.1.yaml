clause: 24.281/12.2.3.1
title: The participating function passes on a one-to-one video pull
role: participating
second-hand: true
requirements:
  - step: "1"
    basis: essential
    text: The INVITE of a pull goes to the controlling function, with its <session-type>, its resource list and the caller in <mcvideo-calling-user-id>.
  - step: "2"
    basis: essential
    text: The INVITE of a pull goes to the called user's client, with its <session-type> and <mcvideo-calling-user-id>.
  - step: on-200
    basis: essential
    text: The 200 to either INVITE is passed back as a 200.
  - step: caller
    basis: essential
    text: A pull by a user who may make no private call gets a refusal, and no INVITE is sent.
  - step: caller-warning
    text: That refusal is 403 with warning 107.
  - step: called
    basis: essential
    text: A pull from a user who may take part in no private call gets a refusal, and no INVITE is sent.
  - step: called-warning
    text: That refusal is 403 with warning 127.
