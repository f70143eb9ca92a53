clause: RFC3261/12
title: Requests within a dialog
role: any
supporting: true
requirements:
  - step: contact
    text: An INVITE or SUBSCRIBE that begins a dialog has a Contact (8.1.1.8).
  - step: cseq
    text: Each new request in a dialog has a higher CSeq than those that its sender sent before.
  - step: target
    text: A request in a dialog is addressed to the latest Contact that the other side gave.
  - step: route
    text: A request in a dialog follows the route that was recorded when the dialog was set up.
  - step: tags
    text: A request in a dialog has that dialog's tags.
