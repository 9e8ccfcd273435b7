# yaml-language-server: $schema=../docs/harqlab.schema.json
# How good the paper's approximation of outage is.
version: 1
topic: The closed form under exact outage
acknowledge: [the asymptotic outage of a round exceeds 1, the asymptotic outage rises]
experiments:
  - id: outage-snr
    title: Outage against SNR
    caption: >
      The same power in every round, by three independent methods.
      The simulation's error bars are 95% intervals, and lie within its markers.
    set: {rounds: 4, rate: 2}
    sweep:
      snr_db: {from: 0, to: 30, step: 2}
    series:
      - {scheme: [type1, cc, ir], model: exact, style: {marker: none}}
      - {scheme: [type1, cc, ir], model: asymptotic, style: {marker: none}}
      - {scheme: [type1, cc, ir], model: monte-carlo, style: {hollow: true}}
    plot: {y: outage}
    claims:
      - id: asymptote-at-high-snr
        statement: The asymptotic outage matches the exact one at high SNR.
        source: paper, Section II
        check: close
        compare: {model: [exact, asymptotic]}
        where: {snr_db: {from: 24}}
        tolerance: 5%
      - id: asymptote-is-safe
        statement: In Rayleigh fading the asymptotic outage is never below the exact one, so a closed-form design meets its constraints.
        source: ours
        check: ordered
        compare: {model: [asymptotic, exact]}
      - id: simulation-agrees
        statement: An independent simulation confirms the exact outage.
        source: ours
        check: close
        compare: {model: [exact, monte-carlo]}
        tolerance: 3%
