clause: 24.281/6.2.8.1.13
title: The client receives an INFO about its priority group call
role: client
requirements:
  - step: 1a-i
    text: With the emergency call granted and its alert pending, <alert-ind> false makes MVEA no-alert.
  - step: 1a-ii
    text: In that case, <alert-ind> true makes MVEA initiated.
  - step: 2a-i
    text: With imminent peril requested or granted, <imminentperil-ind> false with <emergency-ind> true makes MVIG no-imminent-peril.
  - step: 2a-ii
    text: That INFO makes MVIGC capable.
  - step: 2a-iii
    text: That INFO makes MVEG in-progress.
  - step: 3a
    text: While the user's own alert is being cancelled, <alert-ind> true makes MVEA initiated.
  - step: 3b
    text: In that case, <alert-ind> false makes MVEA no-alert.
readings:
  - steps: [2a-i]
    defect: The clause writes "<imminentperil> ind".
    reading: It means <imminentperil-ind>.
