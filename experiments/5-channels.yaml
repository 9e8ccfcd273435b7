# yaml-language-server: $schema=../docs/harqlab.schema.json
# The paper's problem on stationary fading, with Nakagami and Rician fades and several antennas.
version: 1
topic: Real channels
defaults: {rounds: 4, min_goodput: 2, max_outage: 1e-4}
acknowledge: [leaves rounds silent]
x-schemes: &schemes
  scheme: [type1, cc, ir]
x-order: &order
  source: ours; Section V-A claims it on the paper's channel
  check: ordered
  compare: {scheme: [ir, cc, type1]}
experiments:
  - id: stationary-outage
    title: Designs for the paper's channel, on stationary fading
    caption: >
      The exact optimum for the paper's channel, scored on a channel with the same correlation between rounds 1 and 2.
      The paper's late rounds are nearly independent, so its designs count on diversity that stationary fading lacks.
    sweep:
      rho: {from: 0.1, to: 0.9, step: 0.1}
    series: {scheme: [type1, cc, ir], score_channel: [markov, jakes]}
    plot:
      y: outage_ratio
      references: [{y: 1, label: Target, style: {line: dotted}}]
    acknowledge: [the outage achieved is above max_outage, the goodput achieved is below min_goodput]
    claims:
      - id: stationary-misses-target
        statement: From ρ = 0.5 on, designs for the paper's channel miss their outage target on stationary fading by over half.
        source: ours
        check: bounded
        where: {rho: {from: 0.5}}
        at_least: 1.5
        headline: true

  - id: doppler
    title: The best efficiency against Doppler
    caption: >
      The exact optimum on Jakes fading. Neighbouring rounds are uncorrelated at a Doppler of 0.38, and correlated again beyond it.
    set: {channel: jakes}
    sweep:
      doppler: [0.01, 0.03, 0.06, 0.1, 0.15, 0.2, 0.27, 0.38, 0.5, 0.62, 0.75, 0.88, 1]
    series: *schemes
    figure: {legend: inside}
    plot: {y: energy_efficiency, y_axis: {scale: linear}}
    claims:
      - {<<: *order, id: order-on-jakes, statement: 'On Jakes fading, IR ≥ CC ≥ Type I at every Doppler.'}
      - id: doppler-helps
        statement: Up to a Doppler of 0.27, faster fading raises the energy efficiency.
        source: ours; Section V-B claims that correlation hurts on the paper's channel
        check: rises
        where: {doppler: {to: 0.27}}
      - id: doppler-always-helps
        statement: Faster fading raises the energy efficiency at every Doppler.
        source: stricter, from Section V-B
        check: rises
        tolerance: 0.1%
        expect: fails

  - id: nakagami
    title: The best efficiency against the Nakagami parameter
    caption: Gauss–Markov fading. The extended closed form is scored under exact outage, beside the exact optimum.
    set: {channel: markov, score: exact}
    sweep:
      nakagami_m: [0.5, 0.75, 1, 1.5, 2, 3, 4]
    series: {scheme: [type1, cc, ir], model: [exact, asymptotic]}
    plot: {y: energy_efficiency}
    claims:
      - {<<: *order, id: order-on-nakagami, statement: 'On Nakagami fading, IR ≥ CC ≥ Type I at every m.'}
      - id: milder-fading-helps
        statement: Milder fading raises the best energy efficiency.
        source: ours
        check: rises
        where: {model: exact}
      - id: closed-form-is-safe-on-nakagami
        statement: The extended closed form keeps the outage within ε.
        source: ours
        check: bounded
        metric: outage
        where: {model: asymptotic}
        at_most: max_outage

  - id: rician
    title: The best efficiency against the Rician factor
    caption: The exact optimum on the paper's channel, with a line of sight.
    sweep:
      rician_k: [0, 1, 2, 4, 7, 10, 15, 20]
    series: *schemes
    figure: {legend: inside}
    plot: {y: energy_efficiency}
    claims:
      - {<<: *order, id: order-on-rician, statement: 'With a line of sight, IR ≥ CC ≥ Type I at every K.'}
      - id: sight-helps
        statement: A stronger line of sight raises the best energy efficiency.
        source: ours
        check: rises

  - id: antennas
    title: The best efficiency against the number of antennas
    caption: The exact optimum on Gauss–Markov fading. Each antenna adds its own mean SNR, as well as diversity.
    set: {channel: markov}
    sweep:
      antennas: [1, 2, 3, 4, 6, 8]
    series: *schemes
    figure: {legend: inside}
    plot: {y: energy_efficiency}
    claims:
      - {<<: *order, id: order-with-antennas, statement: 'With any number of antennas, IR ≥ CC ≥ Type I.'}
      - id: antennas-help
        statement: Each further antenna raises the best energy efficiency.
        source: ours
        check: rises

  - id: markov-correlation
    title: The paper's conclusions on correlation, on Gauss–Markov fading
    caption: The exact optimum. In the second panel it is compared with the same scheme on independent rounds.
    set: {channel: markov}
    sweep:
      rho: [{from: 0, to: 0.9, step: 0.1}, 0.95]
    series: *schemes
    baseline: {rho: 0}
    figure: {width: double, columns: 2}
    plot: {y: [energy_efficiency, efficiency_loss]}
    claims:
      - {<<: *order, id: order-on-markov, statement: 'On Gauss–Markov fading, IR ≥ CC ≥ Type I at every ρ.'}
      - id: correlation-hurts-on-markov
        statement: On Gauss–Markov fading too, correlation lowers the energy efficiency.
        source: ours; Section V-B claims it on the paper's channel
        check: falls
      - id: mild-correlation-is-cheap-on-markov
        statement: On Gauss–Markov fading too, correlation up to ρ = 0.5 costs under 10%.
        source: stricter, from Section V-B
        check: bounded
        metric: efficiency_loss
        where: {rho: {to: 0.5}}
        at_most: 10
        expect: fails

  - id: markov-rounds
    title: The paper's conclusions on rounds, on Gauss–Markov fading
    caption: The exact optimum at strong correlation, and what it gains over the best uniform power.
    set: {channel: markov, rho: 0.9}
    sweep:
      rounds: {from: 1, to: 6}
    series: *schemes
    baseline: {allocation: uniform}
    figure: {width: double, columns: 3}
    plot: {y: [energy_efficiency, spectral_efficiency, efficiency_gain]}
    claims:
      - id: more-rounds-help-on-markov
        statement: On Gauss–Markov fading too, more rounds raise the energy efficiency.
        source: ours; Property 1 claims it on the paper's channel
        check: rises
      - id: spectral-falls-on-markov
        statement: On Gauss–Markov fading too, they do so at the cost of spectral efficiency.
        source: ours; Section V-C claims it on the paper's channel
        check: falls
        metric: spectral_efficiency
      - id: optimal-power-pays-on-markov
        statement: On Gauss–Markov fading too, optimal power achieves much more than uniform power under a strict ε.
        source: ours; Section V-A claims it on the paper's channel
        check: bounded
        metric: efficiency_gain
        where: {rounds: {from: 2}}
        at_least: 5
