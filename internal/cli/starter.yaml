# yaml-language-server: $schema=harqlab.schema.json
# 'harqlab check' checks this file, and 'harqlab run' draws it into out/.
# 'harqlab solve --help' lists every parameter.
version: 1

defaults: {rho: 0.5}                 # for every experiment below

experiments:
  - id: tolerance                    # gives out/tolerance.svg, .png, .pdf and .csv
    title: Energy efficiency against outage tolerance
    set: {rounds: 3, min_goodput: 2} # these stay fixed
    sweep:                           # the x axis: a range, or a list of values
      max_outage: {from: 1e-4, to: 1, points: 13, scale: log}
    series:                          # one curve for each combination
      scheme: [type1, cc, ir]
      model: [asymptotic, exact]     # the paper's closed form, and the true optimum
    plot: {y: energy_efficiency}     # or spectral_efficiency, outage, rate, ...

    # Draw your own results over the figure, choosing columns by name:
    # overlay:
    #   - {file: mine.csv, x: epsilon, y: eta, label: My scheme}

    claims:                          # optional: checked on every run
      - id: ir-is-best
        statement: IR is at least as efficient as CC, and CC as Type I.
        check: ordered
        compare: {scheme: [ir, cc, type1]}
