# yaml-language-server: $schema=../docs/harqlab.schema.json
# The paper's last figure on 5G NR, the choice of an MCS, and a short block.
version: 1
topic: Real links
experiments:
  - id: nr-fig10
    title: The closed-form powers on NR, LTE and an ideal code
    caption: >
      The powers of fig10, on links of the same rate, modulation and nearly the same size.
      NR decodes with up to 20 iterations, and LTE with 6.
    set: {rounds: 4, min_goodput: 2, model: asymptotic}
    sweep:
      max_outage: {from: 1e-4, to: 0.1, points: 13, scale: log}
    series:
      - {scheme: [type1, cc, ir], score: nr, label: NR}
      - {scheme: [type1, cc, ir], score: lte, label: LTE}
      - {scheme: [type1, cc, ir], score: exact, label: ideal code}
    figure: {width: double, columns: 3}
    plot:
      - {y: energy_efficiency, title: Type I, where: {scheme: type1}, y_axis: &efficiency {min: 0.05, max: 0.45}}
      - {y: energy_efficiency, title: HARQ-CC, where: {scheme: cc}, y_axis: *efficiency}
      - {y: energy_efficiency, title: HARQ-IR, where: {scheme: ir}, y_axis: *efficiency}
      - {y: spectral_efficiency, where: {scheme: type1}, y_axis: &spectral {min: 0.7, max: 1.6}}
      - {y: spectral_efficiency, where: {scheme: cc}, y_axis: *spectral}
      - {y: spectral_efficiency, where: {scheme: ir}, y_axis: *spectral}
    key_values: [outage]
    acknowledge: [the outage achieved is above max_outage, the link's rate]
    claims:
      - id: nr-energy-order
        statement: On an NR link too, IR ≥ CC ≥ Type I in energy efficiency.
        source: ours; Section V-C claims it on LTE
        check: ordered
        compare: {scheme: [ir, cc, type1]}
        where: {score: nr}
      - id: nr-spectral-order
        statement: On an NR link too, the order is reversed in spectral efficiency.
        source: ours; Section V-C claims it on LTE
        check: ordered
        metric: spectral_efficiency
        compare: {scheme: [type1, cc, ir]}
        where: {score: nr}
      - id: nr-beats-lte
        statement: With the same powers, NR is more energy efficient than LTE.
        source: ours
        check: ordered
        compare: {score: [nr, lte]}
      - id: nr-misses-target
        statement: On the NR link too, the closed-form powers miss every ε up to 0.01.
        source: ours
        check: bounded
        metric: outage_ratio
        where: {score: nr, max_outage: {to: 1e-2}}
        at_least: 1

  - id: nr-mcs
    title: Which MCS costs the least energy
    caption: >
      Chase combining on 10 resource blocks of NR, with the powers optimised for each MCS of the first table,
      at an outage of 10⁻⁴ on Gauss–Markov fading. The more the circuit costs, the higher the best MCS.
    set: {scheme: cc, rounds: 4, max_outage: 1e-4, channel: markov, model: nr, prbs: 10}
    sweep:
      mcs: [0, 4, 9, 16, 22, 28]
    series: {circuit_power: [0, 3, 30]}
    plot: {y: energy_efficiency, y_axis: {scale: log}}
    key_values: [rate]
    claims:
      - id: low-mcs-without-circuit
        statement: With no circuit power, an MCS above 4 only costs more energy.
        source: ours
        check: falls
        where: {circuit_power: 0, mcs: {from: 4}}
      - id: circuit-power-raises-mcs
        statement: With a circuit power of 30, the energy efficiency rises up to MCS 16.
        source: ours
        check: rises
        where: {circuit_power: 30, mcs: {to: 16}}
      - id: highest-mcs-is-not-best
        statement: With a circuit power of 30, the highest MCS is not the best.
        source: ours
        check: falls
        where: {circuit_power: 30, mcs: {from: 22}}

  - id: nr-short
    title: A short NR block beside the normal approximation
    caption: >
      200 bits in 200 channel uses a round, with chase combining over two rounds of equal power.
      The approximation is for the best code with Gaussian symbols; the link also pays for QPSK, its CRC and its decoder.
    set: {scheme: cc, rounds: 2, rate: 1}
    sweep:
      snr_db: {from: 0, to: 20, step: 2}
    series:
      - {model: nr, tbs: 200, modulation: qpsk, coded_bits: 400, label: NR link}
      - {model: exact, blocklength: 200, label: Normal approximation}
      - {model: exact, label: Infinite length, style: {marker: none}}
    baseline: {model: exact, blocklength: infinite}
    figure: {width: double, columns: 2, legend: inside}
    plot: {y: [outage, efficiency_loss]}
    claims:
      - id: short-nr-block-lags
        statement: Below 10 dB, a short NR block is less efficient than an ideal code by over 5%.
        source: ours
        check: bounded
        metric: efficiency_loss
        where: {model: nr, snr_db: {to: 8}}
        at_least: 5
      - id: approximation-is-near-infinite
        statement: The normal approximation puts the loss from having only 200 channel uses within 2%, far below the link's.
        source: ours
        check: near
        metric: efficiency_loss
        where: {blocklength: 200}
        value: 0
        absolute_tolerance: 2
