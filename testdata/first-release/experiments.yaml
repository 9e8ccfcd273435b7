version: 1
title: A_title & more
about: Written by the first release, at commit a6d2f63.
defaults: {scheme: cc, rounds: 2, min_goodput: 2, model: asymptotic}
experiments:
  - {id: a, sweep: {rho: [0, 0.5]}}
  - {id: b, title: 'B | ρ', sweep: {rho: [0, 0.6]}, claims: {id: b-falls, statement: η falls., check: falls}}
notes: [A note.]
