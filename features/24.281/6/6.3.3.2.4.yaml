clause: 24.281/6.3.3.2.4
title: The controlling function takes a BYE
role: controlling
second-hand: true
# What follows the 200 is judged under 6.3.8.1, 6.3.8.2 and the conference event package.
requirements:
  - step: first
    text: The 200 to the BYE does not wait for the other users to answer their own BYE.
