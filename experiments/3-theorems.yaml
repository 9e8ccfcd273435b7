# yaml-language-server: $schema=../docs/harqlab.schema.json
# Sweeps that put single theorems and remarks of the paper to the test.
version: 1
x-series: &both-models
  scheme: [type1, cc, ir]
  model: [asymptotic, exact]
experiments:
  - id: uniform-gain
    title: What optimal power gains over uniform power
    caption: The settings of fig03. Each design is compared with the best uniform one under the same outage model.
    set: {rounds: 5, min_goodput: 2}
    sweep:
      max_outage: {from: 1e-6, to: 1, points: 25, scale: log}
    series: *both-models
    baseline: {allocation: uniform}
    plot: {y: efficiency_gain}
    claims:
      - id: optimal-power-pays
        statement: Under a strict ε, optimal power is much better than uniform power.
        source: Section V-A
        check: bounded
        where: {max_outage: {to: 1e-4}}
        at_least: 5
      - id: uniform-suits-type1
        statement: As ε → 1, uniform power nearly matches optimal power for Type I.
        source: Section V-A
        check: bounded
        where: {scheme: type1, max_outage: 1}
        at_most: 5
      - id: uniform-lags-for-combining
        statement: As ε → 1, a clear gap remains for CC and IR.
        source: Section V-A
        check: bounded
        where: {scheme: [cc, ir], max_outage: 1}
        at_least: 5
        expect: {asymptotic: holds, exact: fails}

  - id: exact-tolerance
    title: Where the outage tolerance stops mattering
    caption: The settings of fig05, with the optimum under exact outage beside the closed form.
    set: {rounds: 4, min_goodput: 2}
    sweep:
      max_outage: [{from: 1e-3, to: 1, points: 28, scale: log}, 0.0625]
    series: *both-models
    plot:
      y: energy_efficiency
      references: [{x: outage_knee, label: '@{ε} = 2^{−@{L}}', style: {line: dotted}}]
    claims:
      - id: flat-above-knee
        statement: With four rounds, energy efficiency is constant for ε above 2⁻⁴ ≈ 0.06.
        source: Section V-B
        check: flat
        where: {max_outage: {from: 0.0625}}
        tolerance: 1%
        expect: {asymptotic: holds, exact: fails}

  - id: rounds-when-correlated
    title: More rounds on a strongly correlated channel
    caption: With strong correlation and a loose tolerance, the approximation is at its worst.
    set: {rho: 0.95, min_goodput: 2, max_outage: 1}
    sweep:
      rounds: {from: 1, to: 6}
    series: *both-models
    plot: {y: energy_efficiency}
    claims:
      - id: more-rounds-never-hurt
        statement: Energy efficiency never falls as L grows, on any channel.
        source: Property 1
        check: rises
        tolerance: 1e-6
        expect: {asymptotic: fails, exact: holds}

  - id: rate-choice
    title: The closed form at other rates
    caption: >
      The closed form at each fixed rate, relative to the one at the rate of Theorem 2 or 5.
      Type I and CC coincide. The lower panel magnifies the peak of IR.
    set: {rounds: 2, min_goodput: 2, max_outage: 1, model: asymptotic}
    sweep:
      rate: {from: 2.2, to: 2.6, step: 0.005}
    series:
      scheme: [type1, cc, ir]
    baseline: {rate: optimised}
    plot:
      - &gain {y: efficiency_gain, references: [{y: 0, label: At the theorem's rate}]}
      - {<<: *gain, where: {scheme: ir, rate: {from: 2.36, to: 2.4}}}
    claims:
      - id: theorem-2-rate
        statement: No rate beats Theorem 2's for Type I and CC.
        source: Theorem 2
        check: bounded
        where: {scheme: [type1, cc]}
        at_most: 0
        absolute_tolerance: 1e-7
      - id: theorem-5-rate
        statement: No rate beats Theorem 5's for IR.
        source: Theorem 5
        check: bounded
        where: {scheme: ir}
        at_most: 0
        absolute_tolerance: 1e-7
        expect: fails
      - id: theorem-5-rate-nearly
        statement: Theorem 5's rate is within 0.1% of the best, which is all that a designer needs.
        source: this replication
        check: bounded
        where: {scheme: ir}
        at_most: 0.1

  - id: rate-cost-bounds
    title: The bounds behind Theorem 5
    caption: The function Λ(R) that the rate of IR should minimise, between the bounds of Property 2.
    set: {scheme: ir, min_goodput: 2, model: asymptotic}
    sweep:
      rate: {from: 2.025, to: 4, step: 0.025}
    series: {rounds: [2, 10]}
    plot:
      - &bounded
        y: lambda
        where: {rounds: 2}
        title: '@{L} = 2'
        references:
          - {y: lambda_high, label: Upper bound, style: {color: black, line: dashdot}}
          - {y: lambda_low, label: Lower bound, style: {color: grey, line: longdash}}
      - {<<: *bounded, where: {rounds: 10}, title: '@{L} = 10'}
    claims:
      - id: lambda-bounds
        statement: Λ(R) lies between its two bounds.
        source: Property 2
        check: bounded
        at_least: lambda_low
        at_most: lambda_high
