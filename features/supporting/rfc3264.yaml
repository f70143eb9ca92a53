clause: RFC3264/6
title: Offers and answers
role: any
supporting: true
requirements:
  - step: answer
    text: An offer that is accepted gets an answer with the same streams in the same order, each refused or in an offered format.
  - step: version
    text: A later description of a session keeps its origin line, and has a higher version if anything else has changed (8).
