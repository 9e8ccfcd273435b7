# yaml-language-server: $schema=../docs/harqlab.schema.json
# The optimum under exact outage beside the closed form.
version: 1
topic: The closed form under exact outage
acknowledge: [the asymptotic outage of a round exceeds 1, the asymptotic outage rises]
x-series: &both-models
  scheme: [type1, cc, ir]
  model: [asymptotic, exact]
x-against-design: &against-design
  caption: >
    Both are relative to what the closed-form design really achieves under exact outage.
    The exact optimum lies above it, and the formula's own estimate below.
  series:
    - {scheme: [type1, cc, ir], model: exact, label: optimum}
    - {scheme: [type1, cc, ir], model: asymptotic, label: formula}
  baseline: {model: asymptotic, score: exact}
  plot: {y: efficiency_gain, y_axis: {label: 'Efficiency over the closed-form design (%)'}}
experiments:
  - id: design-tolerance
    <<: *against-design
    title: How good the closed-form design is, at the settings of fig01
    set: {rounds: 2, min_goodput: 2}
    sweep:
      max_outage: {from: 1e-4, to: 1, points: 21, scale: log}
    notes:
      - The paper gives no number for “an excellent match”, and 5% is our choice. At ε = 0.01 the design misses it only narrowly.
    claims:
      - id: match-at-strict-tolerance
        statement: With two rounds and ε = 10⁻⁴, the closed-form design matches the exact optimum.
        source: paper, Section V-A
        check: bounded
        where: {model: exact, max_outage: 1e-4}
        at_most: 5
        headline: true
      - id: match-up-to-one-percent
        statement: With two rounds, the closed-form design matches the exact optimum for every ε up to 0.01.
        source: paper, Section V-A
        check: bounded
        where: {model: exact, max_outage: {to: 1e-2}}
        at_most: 5
        expect: fails
      - id: estimate-up-to-one-percent
        statement: With two rounds and ε up to 0.01, the formula's estimate is within 5% of what its design achieves.
        source: ours
        check: bounded
        where: {model: asymptotic, max_outage: {to: 1e-2}}
        at_least: -5

  - id: design-goodput
    <<: *against-design
    title: How good the closed-form design is, at the settings of fig02
    set: {rounds: 2, max_outage: 1e-2}
    sweep:
      min_goodput: {from: 0.5, to: 10, step: 0.5}
    claims:
      - id: match-at-any-goodput
        statement: With two rounds and ε = 0.01, the closed-form design matches the exact optimum at any T₀.
        source: paper, Section V-A
        check: bounded
        where: {model: exact}
        at_most: 5
        expect: fails

  - id: design-rounds
    <<: *against-design
    title: How good the closed-form design is with more rounds
    set: {min_goodput: 2, max_outage: 1e-4}
    sweep:
      rounds: {from: 1, to: 10}
    acknowledge: [leaves rounds silent]
    claims:
      - id: match-with-five-rounds
        statement: With five rounds and ε = 10⁻⁴ too, the closed-form design matches the exact optimum.
        source: stricter, since Section V-A tests two rounds only
        check: bounded
        where: {model: exact, rounds: 5}
        at_most: 5
        expect: fails
        headline: true
      - id: formula-is-pessimistic
        statement: With five rounds, the formula underestimates the efficiency of its own design by over 10%.
        source: ours
        check: bounded
        where: {model: asymptotic, rounds: 5}
        at_most: -10

  - id: exact-rounds
    title: The exact optimum against the number of rounds
    caption: >
      The settings of fig04 and fig08, with the optimum under exact outage beside the closed form.
      The spectral efficiency of exact Type I steps down wherever its best design leaves one more round silent.
    set: {min_goodput: 2, max_outage: 1e-4}
    sweep:
      rounds: {from: 1, to: 20}
    series: *both-models
    figure: {width: double, columns: 2}
    plot: {y: [energy_efficiency, spectral_efficiency]}
    acknowledge: [leaves rounds silent]
    claims:
      - id: efficiency-rises-with-rounds
        statement: Energy efficiency never falls as L grows, at the settings of Fig. 4.
        source: paper, Property 1
        check: rises
      - id: spectral-falls-with-rounds
        statement: Spectral efficiency falls as L grows.
        source: paper, Section V-C
        check: falls
        metric: spectral_efficiency
        where: {rounds: {to: 10}}
      - id: cc-between-in-energy
        statement: At every L, CC lies between Type I and IR in energy efficiency.
        source: paper, Section V-C
        check: ordered
        compare: {scheme: [ir, cc, type1]}
        tolerance: 1e-6
      - id: cc-between-in-spectral
        statement: Up to ten rounds, CC lies between IR and Type I in spectral efficiency.
        source: paper, Section V-C
        check: ordered
        metric: spectral_efficiency
        compare: {scheme: [type1, cc, ir]}
        where: {rounds: {to: 10}}
        tolerance: 1e-6

  - id: exact-ceilings
    title: The ceilings at small goodput
    caption: >
      Independent rounds, where the paper's model reaches its ceilings of 1/(4 ln 2) and κ∞/(4 ln 2).
      Under exact outage the ceilings are 1/(e ln 2), which the paper cites, and Shannon's 1/ln 2.
    set: {rounds: 10, rho: 0, max_outage: 1e-2}
    sweep:
      min_goodput: {from: 0.01, to: 10, points: 25, scale: log}
    series: *both-models
    figure: {width: double, columns: 2}
    plot:
      - title: Type I
        where: {scheme: type1}
        y_axis: {min: 0, max: 0.6}
        references: &ceilings
          - {y: ceiling, label: Paper's ceiling, style: {color: grey, line: dotted}}
          - {y: true_ceiling, label: Exact ceiling, style: {color: black, line: dashdot}}
      - title: HARQ-CC and HARQ-IR
        where: {scheme: [cc, ir]}
        y_axis: {min: 0, max: 1.6}
        references: *ceilings
    claims:
      - id: paper-ceilings
        statement: In the paper's model, energy efficiency is at most 1/(4 ln 2) for Type I, and κ∞/(4 ln 2) for CC and IR.
        source: paper, Theorems 3, 4 and 6
        check: bounded
        where: {model: asymptotic}
        at_most: ceiling
      - id: paper-ceilings-when-exact
        statement: The paper's ceilings also bound the optimum under exact outage.
        source: stricter, from the Abstract
        check: bounded
        where: {model: exact}
        at_most: ceiling
        expect: fails
        headline: true
      - id: ceiling-reached-when-independent
        statement: In the paper's model with independent rounds, CC and IR reach κ∞/(4 ln 2) as T₀ → 0.
        source: paper, Theorems 4 and 6
        check: near
        where: {scheme: [cc, ir], model: asymptotic, min_goodput: 0.01}
        value: ceiling
        tolerance: 2%
      - id: type1-true-ceiling
        statement: With independent rounds, the energy efficiency of Type I is at most 1/(e ln 2).
        source: paper, Section IV-A, which cites Jabi and others for it
        check: bounded
        where: {model: exact, scheme: type1}
        at_most: true_ceiling
      - id: true-ceilings
        statement: CC and IR stay below Shannon's limit of 1/ln 2.
        source: ours
        check: bounded
        where: {model: exact, scheme: [cc, ir]}
        at_most: true_ceiling

  - id: closed-form-loss
    title: The efficiency that the closed form loses
    caption: >
      How far the closed-form design falls short of the exact optimum, when both are scored under exact outage.
    set: {rounds: 5, min_goodput: 2, model: asymptotic, score: exact}
    sweep:
      rho: {from: 0, to: 0.9, step: 0.05}
      max_outage: {from: 1e-6, to: 1, points: 13, scale: log}
    series:
      - {scheme: type1, label: Type I}
      - {scheme: cc, label: HARQ-CC}
      - {scheme: ir, label: HARQ-IR}
    baseline: {model: exact}
    figure: {width: double, columns: 3}
    plot: {z: efficiency_loss, contours: true}
    acknowledge: [leaves rounds silent]

  - id: round-powers
    title: The power of each round
    caption: The closed form, the exact optimum, and the best uniform power under exact outage.
    set: {rounds: 5, min_goodput: 2, max_outage: 1e-4}
    series:
      - {scheme: [type1, cc, ir], model: asymptotic, label: closed form}
      - {scheme: [type1, cc, ir], model: exact, label: exact}
      - {scheme: [type1, cc, ir], model: exact, allocation: uniform, label: uniform}
    figure: {width: double, columns: 3}
    plot:
      - {x: round, y: powers_db, title: Type I, where: {scheme: type1}, y_axis: &decibels {min: 0, max: 25}}
      - {x: round, y: powers_db, title: HARQ-CC, where: {scheme: cc}, y_axis: *decibels}
      - {x: round, y: powers_db, title: HARQ-IR, where: {scheme: ir}, y_axis: *decibels}
    key_values: [energy_efficiency]

  - id: exact-correlation
    title: Time correlation up to a static channel
    caption: The settings of fig07, with the optimum under exact outage, which also exists at full correlation.
    set: {rounds: 5, min_goodput: 2, max_outage: 1e-4}
    sweep:
      rho: [{from: 0, to: 1, step: 0.05}, 0.925, 0.975, 0.99, 0.999]
    series: *both-models
    baseline: {rho: 0}
    plot: {y: energy_efficiency}
    key_values: [efficiency_loss]
    acknowledge: [infinite at rho = 1]
    claims:
      - id: correlation-hurts
        statement: Time correlation lowers the energy efficiency.
        source: paper, Section V-B
        check: falls
      - id: mild-correlation-is-cheap
        statement: Up to ρ = 0.5, correlation costs little.
        source: paper, Section V-B
        check: bounded
        metric: efficiency_loss
        where: {rho: {to: 0.5}}
        at_most: 10
      - id: strong-correlation-is-costly
        statement: Well above ρ = 0.5, it costs much.
        source: paper, Section V-B
        check: bounded
        metric: efficiency_loss
        where: {rho: {from: 0.9}}
        at_least: 25

  - id: exact-tradeoff
    title: The trade-off, scored exactly
    caption: The designs of fig09, with their efficiencies by the paper's formula and under exact outage.
    set: {rounds: 5, max_outage: 1e-4, model: asymptotic}
    sweep:
      min_goodput: {from: 0.5, to: 10, step: 0.25}
    series:
      - {scheme: [type1, cc, ir], score: asymptotic, label: formula}
      - {scheme: [type1, cc, ir], score: exact, label: scored exactly}
    plot: {x: spectral_efficiency, y: energy_efficiency}
    claims:
      - id: cc-between-over-goodput
        statement: At every T₀, CC lies between IR and Type I in spectral efficiency.
        source: paper, Section V-C
        check: ordered
        metric: spectral_efficiency
        compare: {scheme: [type1, cc, ir]}
      - id: spectral-efficiency-is-real
        statement: The spectral efficiencies of Fig. 9 are those that the designs achieve.
        source: stricter, from Section V-C
        check: close
        metric: spectral_efficiency
        compare: {score: [exact, asymptotic]}
        tolerance: 5%
        expect: fails
