# yaml-language-server: $schema=docs/harqlab.schema.json
# The ten figures of the paper. docs/spec.md explains every key.
version: 1
title: 'Energy-efficient HARQ over time-correlated fading: a replication'
about: >
  This report recomputes the ten figures of Z. Shi, S. Ma, G. Yang and M.-S. Alouini,
  “Energy-Efficient Optimization for HARQ Schemes over Time-Correlated Fading Channels”
  (IEEE Transactions on Vehicular Technology, 2018). It checks each claim under the paper's
  high-SNR approximation of outage (asymptotic), on which its closed form rests,
  and again under exact outage or on a real link. It then takes the same designs to real channels and radios.
  Claims are stated in our words, and the paper's own are counted apart from our stricter readings and our findings.
  η and ξ are the energy and spectral efficiency, L the most rounds, ε the outage tolerance,
  T₀ the minimum goodput and ρ the time correlation.
findings:
  - >-
    The paper's theorems hold in its model. With two rounds and an outage tolerance of 10⁻⁴, the exact optimum beats its
    closed-form design by at most {match-at-strict-tolerance.max | 1 digits}%; with five rounds, by
    {match-with-five-rounds.min | 2 digits} to {match-with-five-rounds.max | 2 digits}%.
  - >-
    Its formula is pessimistic: with five rounds it underestimates its own design by
    {formula-is-pessimistic.max | abs | 2 digits} to {formula-is-pessimistic.min | abs | 2 digits}%, and exact designs
    pass its ceilings, reaching {paper-ceilings-when-exact.max} bit/J.
  - >-
    Its channel is optimistic. On stationary fading with the same first correlation, from 0.5 to 0.9, optimal designs for it give
    {stationary-misses-target.min | 2 digits} to {stationary-misses-target.max | 2 digits} times their target outage.
  - >-
    On a real LTE link the closed-form powers give up to {lte-misses-target.max | 2 digits} times their target outage.
    IR still beats CC, and CC Type I, each by at least {lte-energy-order.min | percent | 2 digits}.
include: experiments/*.y*ml

# Not at the top of the spec, where a study of your own would inherit them.
x-figure: &paper-figure
  topic: The paper's figures
  acknowledge: [the asymptotic outage of a round exceeds 1, the asymptotic outage rises]

experiments:
  - id: fig01
    <<: *paper-figure
    title: Closed form and exact search against outage tolerance
    caption: Lines are the closed form's own estimate of its efficiency. Open markers are the optimum under exact outage.
    set: {rounds: 2, min_goodput: 2}
    sweep:
      max_outage: {from: 1e-4, to: 1, points: 21, scale: log}
    series: &closed-form-and-search
      - {scheme: [type1, cc, ir], model: asymptotic}
      - {scheme: [type1, cc, ir], model: exact, style: {line: none}}
    plot: {y: energy_efficiency}
    notes:
      - The closed form keeps the rate of Theorem 5 for IR, which is not quite the best. So a tolerance that forces a slightly lower rate can help.
    claims:
      - id: ir-gains-from-tolerance
        statement: In the closed form, IR gains about 0.15 bit/J when ε is relaxed from 10⁻³ to 0.1.
        source: paper, Section V-A
        check: near
        change: true
        where: {scheme: ir, model: asymptotic, max_outage: [1e-3, 0.1]}
        value: 0.15
        tolerance: 10%
      - id: efficiency-rises-with-tolerance
        statement: Energy efficiency rises with ε, as far as a plot can show.
        source: paper, Section V-A
        check: rises
        tolerance: 0.1%
      - id: efficiency-never-dips
        statement: Energy efficiency never dips as ε grows, however slightly.
        source: stricter, from Section V-A
        check: rises
        expect: {asymptotic: fails, exact: holds}
      - id: scheme-order-over-tolerance
        statement: In energy efficiency, IR ≥ CC ≥ Type I at every ε.
        source: paper, Section V-A
        check: ordered
        compare: {scheme: [ir, cc, type1]}
        headline: true

  - id: fig02
    <<: *paper-figure
    title: Closed form and exact search against minimum goodput
    caption: Lines are the closed form's own estimate of its efficiency. Open markers are the optimum under exact outage.
    set: {rounds: 2, max_outage: 1e-2}
    sweep:
      min_goodput: {from: 0.5, to: 10, step: 0.5}
    series: *closed-form-and-search
    plot: {y: energy_efficiency, y_axis: {scale: log}}
    claims:
      - id: efficiency-falls-with-goodput
        statement: Energy efficiency falls as T₀ grows.
        source: paper, Section V-A
        check: falls
      - id: scheme-order-over-goodput
        statement: In energy efficiency, IR ≥ CC ≥ Type I at every T₀.
        source: paper, Section V-A
        check: ordered
        compare: {scheme: [ir, cc, type1]}

  - id: fig03
    <<: *paper-figure
    title: Optimal against uniform power
    caption: The closed form beside the best design with the same power in every round.
    set: {rounds: 5, min_goodput: 2, model: asymptotic}
    sweep:
      max_outage: {from: 1e-6, to: 1, points: 25, scale: log}
    series:
      scheme: [type1, cc, ir]
      allocation: [optimal, uniform]
    plot: {y: energy_efficiency}
    notes:
      - The paper does not say under which outage it optimises uniform power. The asymptotic one fits its text.

  - id: fig04
    <<: *paper-figure
    title: Energy efficiency against the number of rounds
    caption: The closed form, with the limits of Theorems 3 and 4 and the upper bound of Theorem 6.
    set: {min_goodput: 2, max_outage: 1e-4, model: asymptotic}
    sweep:
      rounds: {from: 1, to: 20}
    series: &schemes
      scheme: [type1, cc, ir]
    plot:
      y: energy_efficiency
      references: [{y: limit}]
    claims:
      - id: efficiency-below-limit
        statement: The closed form's energy efficiency stays below its limit for L → ∞.
        source: paper, Theorems 3, 4 and 6
        check: bounded
        at_most: limit
      - id: kappa-limit
        statement: κ∞ is about 1.6617.
        source: paper, Theorem 4
        check: near
        metric: kappa_limit
        where: {scheme: cc, rounds: 20}
        value: 1.6617
        absolute_tolerance: 5e-5
      - id: kappa-twenty
        statement: κ₂₀ approximates κ∞ with a relative error below 2.95×10⁻⁶.
        source: paper, Appendix F
        check: near
        metric: kappa
        where: {scheme: cc, rounds: 20}
        value: kappa_limit
        tolerance: 2.95e-6
      - id: theta-twenty
        statement: θ₂₀ approximates θ∞ with high accuracy.
        source: paper, Section V-B
        check: near
        metric: theta
        where: {scheme: cc, rounds: 20}
        value: theta_limit
        tolerance: 1e-5

  - id: fig05
    <<: *paper-figure
    title: Energy efficiency against outage tolerance
    caption: The closed form never chooses an outage above the marked tolerance.
    set: {rounds: 4, min_goodput: 2, model: asymptotic}
    sweep:
      max_outage: {from: 1e-4, to: 1, points: 41, scale: log}
    series: *schemes
    figure: {legend: inside}
    plot:
      y: energy_efficiency
      references: [{x: outage_knee, label: '@{ε} = 2^{−@{L}}'}]

  - id: fig06
    <<: *paper-figure
    title: Energy efficiency against minimum goodput
    caption: The closed form, with the paper's two ceilings.
    set: {rounds: 10, max_outage: 1e-2, model: asymptotic}
    sweep:
      min_goodput: [0.001, {from: 0.25, to: 10, step: 0.25}]
    series: *schemes
    plot:
      y: energy_efficiency
      y_axis: {scale: linear}
      references: [{y: ceiling}]
    claims:
      - id: cc-and-ir-meet
        statement: CC and IR meet as T₀ → 0.
        source: paper, Section V-B
        check: close
        compare: {scheme: [ir, cc]}
        where: {min_goodput: 0.001}
        tolerance: 2%
      - id: ceiling-reached-when-correlated
        statement: At ρ = 0.5, CC and IR reach κ∞/(4 ln 2) as T₀ → 0, without the factor θ∞ that the theorems carry.
        source: stricter, from Section V-B
        check: near
        where: {scheme: [cc, ir], min_goodput: 0.001}
        value: ceiling
        tolerance: 2%
        expect: fails
      - id: correlated-ceiling-reached
        statement: CC and IR reach θ∞κ∞/(4 ln 2) as T₀ → 0, which keeps the channel's factor θ∞.
        source: paper, Section IV-C
        check: near
        where: {scheme: [cc, ir], min_goodput: 0.001}
        value: correlated_ceiling
        tolerance: 2%

  - id: fig07
    <<: *paper-figure
    title: Energy efficiency against time correlation
    caption: The closed form, which has no value at full correlation.
    set: {rounds: 5, min_goodput: 2, max_outage: 1e-4, model: asymptotic}
    sweep:
      rho: [{from: 0, to: 0.975, step: 0.025}, 0.99]
    series: *schemes
    figure: {legend: inside}
    plot: {y: energy_efficiency}
    claims:
      - id: theta-falls
        statement: The channel's factor θ falls as the correlation grows.
        source: paper, Appendix C
        check: falls
        metric: theta
        where: {scheme: cc}

  - id: fig08
    <<: *paper-figure
    title: Energy and spectral efficiency against the number of rounds
    caption: Both efficiencies of the closed form.
    set: {min_goodput: 2, max_outage: 1e-4, model: asymptotic}
    sweep:
      rounds: {from: 1, to: 10}
    series: *schemes
    figure: {width: double, columns: 2}
    plot: {y: [energy_efficiency, spectral_efficiency]}

  - id: fig09
    <<: *paper-figure
    title: The trade-off between energy and spectral efficiency
    caption: The closed form. Each curve starts at the top left, and follows a growing minimum goodput.
    set: {rounds: 5, max_outage: 1e-4, model: asymptotic}
    sweep:
      min_goodput: {from: 0.5, to: 10, step: 0.25}
    series: *schemes
    figure: {legend: inside}
    plot: {x: spectral_efficiency, y: energy_efficiency}

  - id: fig10
    <<: *paper-figure
    title: The closed-form powers on a real LTE link
    caption: >
      Powers from the closed form, scored by an outage model that is calibrated on decoded bits.
      The last table gives the outage really achieved under each tolerance ε.
    set: {rounds: 4, min_goodput: 2, model: asymptotic, score: lte}
    sweep:
      max_outage: {from: 1e-4, to: 0.1, points: 13, scale: log}
    series: *schemes
    figure: {width: double, columns: 2}
    plot: {y: [energy_efficiency, spectral_efficiency]}
    key_values: [outage]
    acknowledge: [the outage achieved is above max_outage, the link's rate]
    notes:
      - The paper names no decoder. Ours is max-log-MAP with extrinsic values scaled by 0.75, and stops on the CRC.
      - The paper gives no order of redundancy versions. IR follows rv; Type I and CC repeat version 0, and CC combines symbols by maximum ratio.
      - The receiver knows the channel perfectly, and has an unlimited soft buffer.
      - Fading is flat, with one fade for each round from the paper's channel. No power goes to pilots or control.
    claims:
      - id: lte-energy-order
        statement: On an LTE link, IR ≥ CC ≥ Type I in energy efficiency.
        source: paper, Section V-C
        check: ordered
        compare: {scheme: [ir, cc, type1]}
        headline: true
      - id: lte-spectral-order
        statement: On an LTE link, the order is reversed in spectral efficiency, so CC lies between the others in both.
        source: paper, Section V-C
        check: ordered
        metric: spectral_efficiency
        compare: {scheme: [type1, cc, ir]}

notes:
  - Only the paper's text was available, not its plots. The parameters are the paper's; the axis ranges are ours, and no agreement with a printed plot is claimed.
  - Where the paper gives no number, as in “an excellent match”, the tolerance is our choice. It stands beside the verdict, with the measured value, so that a reader can apply another.
  - A verdict covers the computed points only. It is evidence, not proof.
  - The paper's ℓ(L, ρ) is ∞·0 as printed. We use its limit, which is the determinant of the rounds' correlation matrix.
  - The paper's g_L(R) loses all its digits at small R or large L. We sum an equal series of positive terms.
  - The asymptotic outage of an early round can exceed 1. We keep it, since the paper's figures follow from it, and warn.
  - The paper's exhaustive search is replaced by a gradient search from several starts, which is tested against an exhaustive one for up to three rounds.
  - The paper's channel is not stationary, since late rounds are nearly independent of each other. So the exact optimum may leave early rounds silent, which is reported as a warning. A silent round still takes its time slot.
  - Powers are relative to unit noise, so bit/J means bits for each unit of energy at unit noise density.
