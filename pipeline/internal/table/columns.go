package table

import (
	"slices"

	"harqlab/internal/study/metric"
	"harqlab/internal/study/param"
)

// columns chooses what the table holds. Every table has the standard parameters
// and metrics; it has an optional one only if its experiment uses it, so that a
// spec keeps its header when harqlab gains more. limits says whether it has a
// limit beyond the paper's, and so lists those that are active.
func (t *Table) columns() (parameters []param.ID, metrics []*metric.Metric, limits bool) {
	for id := range param.All() {
		def := id.Def()
		// The rate, the powers and the lengths stand among the metrics.
		if !slices.Contains([]param.ID{param.Rate, param.Powers, param.Lengths}, id) && (!def.Optional || t.Mentions(id)) {
			parameters = append(parameters, id)
		}
		limits = limits || (def.Topic == param.Goals && t.Mentions(id))
	}

	rounds, simulated, mattering := 0, false, map[*metric.Metric]bool{}
	// Sweeps rise, so the two ends of a series show all that its points use.
	for end := range 2 * len(t.Series) {
		s := t.Scenario(end/2*t.SeriesLength() + end%2*(t.SeriesLength()-1))
		rounds, simulated = max(rounds, s.Problem().Rounds), simulated || s.Simulated()
		for _, m := range metric.All {
			mattering[m] = mattering[m] || m.Matters(s)
		}
	}
	outage := metric.Must("round_outage")
	wanted := slices.DeleteFunc(slices.Clone(metric.All), func(m *metric.Metric) bool { return m.Kind != metric.Standard })
	wanted = append(wanted, metric.Must("powers"), outage)
	if simulated {
		wanted = append(wanted, metric.Must(outage.Low), metric.Must(outage.High))
	}
	wanted = append(wanted, slices.DeleteFunc(slices.Clone(metric.All), func(m *metric.Metric) bool { return !mattering[m] })...)

	for _, m := range append(wanted, t.Metrics()...) {
		if m.Kind == metric.PerRound {
			for round := range rounds {
				metrics = append(metrics, m.OfRound(round+1))
			}
		} else if m.Kind != metric.Parameter || !slices.ContainsFunc(parameters, func(id param.ID) bool { return id.String() == m.Name }) {
			metrics = append(metrics, m)
		}
	}
	return parameters, metric.Distinct(metrics), limits
}
