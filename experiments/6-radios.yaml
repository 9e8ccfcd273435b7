# yaml-language-server: $schema=../docs/harqlab.schema.json
# What circuit power, a peak limit, short packets and unequal rounds change.
version: 1
topic: Real radios
acknowledge: [leaves rounds silent]
x-schemes: &schemes
  scheme: [type1, cc, ir]
experiments:
  - id: circuit-power
    title: The best rate and number of rounds against circuit power
    caption: >
      IR with a free rate and no minimum goodput. Every slot now costs energy, so the best design sends faster.
      Allowing more rounds always helps, but less as the circuit power grows.
      A curve steps where a higher rate, which needs about one round more, overtakes a lower one.
    set: {scheme: ir, max_outage: 1e-3, amplifier_efficiency: 0.35}
    sweep:
      circuit_power: {from: 1, to: 1e4, points: 9, scale: log}
    series: {rounds: [1, 2, 3, 4, 6]}
    figure: {width: double, columns: 3}
    plot: {y: [rate, mean_rounds, energy_efficiency]}
    claims:
      - id: circuit-power-raises-rate
        statement: The best rate rises with the circuit power.
        source: ours
        check: rises
      - id: rounds-pay-with-circuit-power
        statement: Allowing more rounds raises the energy efficiency at every circuit power.
        source: ours
        check: ordered
        metric: energy_efficiency
        compare: {rounds: [6, 4, 3, 2, 1]}

  - id: peak-limit
    title: The price of a peak limit
    caption: >
      The exact optimum within a limit on each round's power, beside the one with no limit.
      A curve starts at the lowest limit that can reach the outage of 10⁻⁶.
    set: {rounds: 4, rate: 2, max_outage: 1e-6}
    sweep:
      max_power: {from: 20, to: 20000, points: 19, scale: log}
    series: *schemes
    baseline: {max_power: none}
    figure: {width: double, columns: 2}
    plot: {y: [efficiency_loss, power_db_4], x_axis: {label: 'Peak power over noise $P_{\mathrm{max}}$'}}
    acknowledge: [the lowest outage within max_power]
    claims:
      - id: looser-peak-never-hurts
        statement: A higher peak limit never costs energy efficiency.
        source: ours
        check: falls
        absolute_tolerance: 1e-5
      - id: peak-limit-costs
        statement: Holding every round to 23 dB costs each scheme over 5% of its energy efficiency.
        source: ours
        check: bounded
        where: {max_power: 200}
        at_least: 5

  - id: short-packets
    title: Efficiency against blocklength
    caption: The exact optimum at an outage of 10⁻⁵ under the normal approximation, and its loss against infinitely long packets.
    set: {rounds: 3, rate: 1, max_outage: 1e-5}
    sweep:
      blocklength: [25, 50, 100, 200, 400, 1000]
    series: *schemes
    baseline: {blocklength: infinite}
    figure: {width: double, columns: 2}
    plot: {y: [energy_efficiency, efficiency_loss]}
    acknowledge: [the normal approximation is rough]
    claims:
      - id: longer-packets-help
        statement: Longer packets are more energy efficient.
        source: ours
        check: rises
      - id: short-packets-are-cheap
        statement: From 100 channel uses on, a finite blocklength costs under 5%, since fading and not noise causes most failures.
        source: ours
        check: bounded
        metric: efficiency_loss
        where: {blocklength: {from: 100}}
        at_most: 5

  - id: throughput
    title: Throughput with equal and optimised lengths
    caption: IR at a constant power with the best rate, and what rounds of optimised length gain over equal ones.
    set: {scheme: ir, objective: spectral_efficiency, rho: 0}
    sweep:
      snr_db: {from: 0, to: 30, step: 5}
    series:
      - {rounds: [2, 3], lengths: 1, label: equal lengths}
      - {rounds: [2, 3], lengths: optimised, label: optimised lengths}
    baseline: {lengths: 1}
    figure: {width: double, columns: 2}
    plot:
      - {y: throughput, y_axis: {label: Throughput (bit/s/Hz)}}
      - {y: throughput_gain, y_axis: {label: Throughput gained (%)}, where: {lengths: optimised}}
    claims:
      - id: optimised-lengths-pay
        statement: Rounds of optimised length give at least the throughput of equal ones.
        source: ours
        check: bounded
        metric: throughput_gain
        where: {lengths: optimised}
        at_least: 0

  - id: sensor
    title: A sensor link in watts and joules
    caption: >
      180 kHz, a noise figure of 5 dB, 10 mW of circuit power and a peak limit of 200 mW, on Gauss–Markov fading.
      At short range the circuit dominates, and at long range the amplifier.
    set:
      {rounds: 4, channel: markov, max_outage: 1e-3, bandwidth: 180e3, noise_figure_db: 5,
       circuit_power: 0.01, amplifier_efficiency: 0.35, max_power: 0.2}
    sweep:
      path_loss_db: {from: 110, to: 140, step: 5}
    series: *schemes
    figure: {width: double, columns: 2}
    plot:
      - {y: energy_efficiency, y_axis: {scale: log}}
      - {y: power_dbm_1}
    claims:
      - id: range-costs-energy
        statement: The sensor's energy efficiency falls as the path loss grows.
        source: ours
        check: falls
