# yaml-language-server: $schema=../docs/harqlab.schema.json
# Sweeps that put single theorems and remarks of the paper to the test.
version: 1
topic: The paper's theorems
acknowledge: [the asymptotic outage of a round exceeds 1, the asymptotic outage rises]
x-series: &both-models
  scheme: [type1, cc, ir]
  model: [asymptotic, exact]
experiments:
  - id: uniform-gain
    title: What optimal power gains over uniform power
    caption: >
      The settings of fig03. Each design is compared with the uniform one that the same model chooses:
      by the formula's estimates, by what those designs achieve, and for the exact optima.
    set: {rounds: 5, min_goodput: 2}
    sweep:
      max_outage: {from: 1e-6, to: 1, points: 25, scale: log}
    series:
      - {scheme: [type1, cc, ir], model: asymptotic}
      - {scheme: [type1, cc, ir], model: exact}
      - {scheme: [type1, cc, ir], model: asymptotic, score: exact}
    baseline: {allocation: uniform}
    figure: {width: double, columns: 3}
    plot:
      - {y: efficiency_gain, title: Type I, where: {scheme: type1}}
      - {y: efficiency_gain, title: HARQ-CC, where: {scheme: cc}}
      - {y: efficiency_gain, title: HARQ-IR, where: {scheme: ir}}
    acknowledge: [leaves rounds silent]
    claims:
      - id: optimal-power-pays
        statement: Under a strict ε, optimal power is much better than uniform power.
        source: paper, Section V-A
        check: bounded
        where: {max_outage: {to: 1e-4}, score: exact}
        at_least: 5
      - id: uniform-suits-type1
        statement: As ε → 1, uniform power nearly matches optimal power for Type I.
        source: paper, Section V-A
        check: bounded
        where: {scheme: type1, max_outage: 1, score: exact}
        at_most: 5
      - id: uniform-lags-for-combining
        statement: As ε → 1, a clear gap remains between the formula's curves for CC and IR.
        source: paper, Section V-A
        check: bounded
        where: {scheme: [cc, ir], max_outage: 1, score: asymptotic}
        at_least: 5
      - id: uniform-lags-when-exact
        statement: As ε → 1, optimal power also achieves clearly more than uniform power for CC and IR.
        source: stricter, from Section V-A
        check: bounded
        where: {scheme: [cc, ir], max_outage: 1, score: exact}
        at_least: 5
        expect: fails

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
        statement: With four rounds, the closed form's energy efficiency is constant for ε above 2⁻⁴ ≈ 0.06.
        source: paper, Section V-B
        check: flat
        where: {max_outage: {from: 0.0625}, model: asymptotic}
      - id: flat-above-knee-when-exact
        statement: The exact optimum is constant above that knee too.
        source: stricter, from Section V-B
        check: flat
        where: {max_outage: {from: 0.0625}, model: exact}
        tolerance: 1%
        expect: fails

  - id: rounds-when-correlated
    title: More rounds on a strongly correlated channel
    caption: With strong correlation and a loose tolerance, the approximation is at its worst.
    set: {rho: 0.95, min_goodput: 2, max_outage: 1}
    sweep:
      rounds: {from: 1, to: 6}
    series: *both-models
    plot: {y: energy_efficiency}
    acknowledge: [leaves rounds silent]
    claims:
      - id: more-rounds-never-hurt
        statement: The optimal energy efficiency never falls as L grows, even at strong correlation.
        source: paper, Property 1, which is proved under exact outage
        check: rises
        where: {model: exact}
        tolerance: 1e-6
      - id: closed-form-inherits-property-1
        statement: The closed form's estimate never falls as L grows either, though it cannot leave a round silent.
        source: stricter, from Property 1
        check: rises
        where: {model: asymptotic}
        tolerance: 1e-6
        expect: fails

  - id: rate-choice
    title: The closed form at other rates
    caption: >
      The closed form at each fixed rate, relative to the one at the rate of Theorem 2 or 5.
      Type I and CC coincide. The second panel magnifies the peak of IR.
    set: {rounds: 2, min_goodput: 2, max_outage: 1, model: asymptotic}
    sweep:
      rate: {from: 2.2, to: 2.6, step: 0.005}
    series:
      scheme: [type1, cc, ir]
    baseline: {rate: optimised}
    figure: {width: double, columns: 2}
    plot:
      - &gain {y: efficiency_gain, references: [{y: 0, label: At the theorem's rate}]}
      - {<<: *gain, where: {scheme: ir, rate: {from: 2.36, to: 2.4}}}
    claims:
      - id: theorem-2-rate
        statement: In the paper's model, no rate beats Theorem 2's for Type I and CC.
        source: paper, Theorem 2
        check: bounded
        where: {scheme: [type1, cc]}
        at_most: 0
        absolute_tolerance: 1e-7
      - id: theorem-5-rate
        statement: Theorem 5's rate minimises the surrogate that Property 2's bounds share.
        source: paper, Theorem 5
        check: bounded
        metric: surrogate_excess
        where: {scheme: ir}
        at_least: 1
      - id: surrogate-is-exact
        statement: Minimising the surrogate is the same as maximising the efficiency of IR.
        source: stricter, from the step before Theorem 5, which takes ζ to be constant
        check: bounded
        where: {scheme: ir}
        at_most: 0
        absolute_tolerance: 1e-7
        expect: fails
      - id: theorem-5-rate-nearly
        statement: In the paper's model, Theorem 5's rate is within 0.1% of the best, which is all that a designer needs.
        source: ours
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
    figure: {width: double, columns: 2}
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
        source: paper, Property 2
        check: bounded
        at_least: lambda_low
        at_most: lambda_high

  - id: ir-bounds
    title: The bounds on IR with L rounds
    caption: The closed form at the settings of fig04, between the bounds of Section IV-C.
    set: {scheme: ir, min_goodput: 2, max_outage: 1e-4, model: asymptotic}
    sweep:
      rounds: {from: 1, to: 20}
    plot:
      y: energy_efficiency
      references:
        - {y: ir_bound_high, label: Upper bound, style: {color: black, line: dashdot}}
        - {y: ir_bound_low, label: Lower bound, style: {color: grey, line: longdash}}
    claims:
      - id: ir-finite-bounds
        statement: With any number of rounds, the closed form's efficiency for IR lies between its two bounds.
        source: paper, Section IV-C
        check: bounded
        at_least: ir_bound_low
        at_most: ir_bound_high

  - id: many-rounds
    title: The limits of many rounds
    caption: Markers are the closed form with 64 rounds, beyond which no digit changes. Lines are the paper's limits and bounds.
    set: {rounds: 64, max_outage: 1e-4, model: asymptotic}
    sweep:
      min_goodput: [0.01, {from: 0.5, to: 10, step: 0.5}]
    series:
      - {scheme: [type1, cc, ir], style: {line: none}}
    figure: {width: double, columns: 2}
    plot:
      - {y: energy_efficiency, y_axis: {scale: log}, where: {scheme: [type1, cc]}, references: [{y: limit}]}
      - {y: energy_efficiency, y_axis: {scale: log}, where: {scheme: ir}, references: [{y: limit}, {y: limit_low}]}
    claims:
      - id: limits-are-reached
        statement: As L → ∞, the closed form reaches the limits of Theorems 3 and 4.
        source: paper, Theorems 3 and 4
        check: near
        where: {scheme: [type1, cc]}
        value: limit
        tolerance: 1e-9
      - id: ir-lower-limit
        statement: As L → ∞, the closed form for IR lies between its lower and its upper limit.
        source: paper, Section IV-C and Theorem 6
        check: bounded
        where: {scheme: ir}
        at_least: limit_low
        at_most: limit

  - id: ir-lead
    title: The lead of IR over CC
    caption: The settings of fig06. The lead grows as a ratio, but shrinks again as a difference, since both efficiencies fall.
    set: {scheme: ir, rounds: 10, max_outage: 1e-2}
    sweep:
      min_goodput: [0.25, 0.5, {from: 1, to: 10, step: 1}]
    series:
      - {model: asymptotic, score: exact, label: 'Closed form, scored exactly'}
      - {model: asymptotic, label: Formula}
      - {model: exact, label: Exact optimum}
    baseline: {scheme: cc}
    figure: {width: double, columns: 2}
    plot:
      - {y: efficiency_gain, y_axis: {scale: log}}
      - {y: efficiency_difference}
    claims:
      - id: ir-lead-grows
        statement: The lead of IR over CC becomes more significant as T₀ grows, as a ratio.
        source: paper, Section V-B
        check: rises
      - id: ir-lead-grows-as-difference
        statement: The lead of IR over CC grows with T₀ as a difference too.
        source: stricter, from Section V-B
        check: rises
        metric: efficiency_difference
        expect: fails
