# yaml-language-server: $schema=../docs/harqlab.schema.json
# The paper's powers on a real link, and powers made for that link.
version: 1
topic: Real links
acknowledge: [the outage achieved is above max_outage, the link's rate]
defaults: {rounds: 4}
x-sweep: &tolerance
  max_outage: {from: 1e-4, to: 0.1, points: 13, scale: log}
experiments:
  - id: lte-outage
    title: The outage that the closed-form powers give
    caption: The powers of fig10, scored on the LTE link and under exact outage with ideal codes.
    set: {min_goodput: 2, model: asymptotic}
    sweep: *tolerance
    series:
      - {scheme: [type1, cc, ir], score: lte, label: LTE link}
      - {scheme: [type1, cc, ir], score: exact, label: ideal code}
    plot:
      y: outage
      references: [{y: max_outage, label: 'Target @{ε}', style: {line: dotted}}]
    claims:
      - id: closed-form-meets-target
        statement: With an ideal code, the closed-form powers keep the outage within ε.
        source: ours
        check: bounded
        where: {score: exact}
        at_most: max_outage
      - id: lte-misses-target
        statement: On the LTE link the closed-form powers miss every ε up to 0.01, since a real code needs more SNR than an ideal one.
        source: ours; the paper plots Fig. 10 against ε, but claims no outage there
        check: bounded
        metric: outage_ratio
        where: {score: lte, max_outage: {to: 1e-2}}
        at_least: 1
        headline: true

  - id: lte-check
    title: The calibrated link model against bit-level simulation
    caption: >
      The outage after each round, for the powers of fig10 at ε = 10⁻⁴. Lines are the model that fig10 uses.
      Markers come from decoding blocks under fading, and their 95% intervals lie within them.
    set: {min_goodput: 2, max_outage: 1e-4, model: asymptotic, samples: 3000}
    series:
      - {scheme: [type1, cc, ir], score: lte, label: calibrated, style: {marker: none}}
      - {scheme: [type1, cc, ir], score: lte-direct, label: decoded, style: {hollow: true}}
    plot: {x: round, y: round_outage}
    claims:
      - id: link-model-agrees
        statement: The calibrated model gives the same final outage as bit-level simulation.
        source: ours
        check: close
        metric: outage
        compare: {score: [lte, lte-direct]}
        tolerance: 10%

  - id: lte-optimum
    title: Powers optimised for the LTE link
    caption: >
      Both designs are scored on the link. Only the powers optimised for it are bound to meet the
      tolerance, so read each efficiency together with the outage beside it.
    set: {score: lte}
    sweep: *tolerance
    series:
      - {scheme: [type1, cc, ir], model: asymptotic, min_goodput: 2, label: closed form}
      - {scheme: [type1, cc, ir], model: lte, label: optimised}
    figure: {width: double, columns: 2}
    plot:
      - {y: energy_efficiency}
      - y: outage
        references: [{y: max_outage, label: 'Target @{ε}', style: {line: dotted}}]
    claims:
      - id: lte-optimum-order
        statement: With powers optimised for the link, IR ≥ CC ≥ Type I in energy efficiency.
        source: ours
        check: ordered
        compare: {scheme: [ir, cc, type1]}
        where: {model: lte}
