clause: 24.281/6.3.3.2.3.2
title: The headers of the controlling function's 200
role: controlling
second-hand: true
requirements:
  - step: focus
    text: The Contact of the 200 to a prearranged call has isfocus.
  - step: contact
    text: That Contact has both MCVideo feature tags.
  - step: timer
    text: The 200 has Require with the timer option, if the caller supports it.
  - step: expires
    level: should
    text: The 200 has Session-Expires.
  - step: tdialog
    text: Its Supported lists the tdialog option.
  - step: refer
    text: Its Supported lists the options norefersub, explicitsub and nosub.
