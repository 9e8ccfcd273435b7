package cli

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"harqlab/internal/study/metric"
	"harqlab/internal/study/param"
	"harqlab/internal/study/scenario"
)

// pointJSON returns a point's parameters and every metric that has a value. An
// optional parameter is there if it was given.
func pointJSON(p metric.Point, given *param.Settings) string {
	var o object
	for id := range param.All() {
		asMetric := id == param.Rate || id == param.Powers || id == param.Lengths
		if !asMetric && (given[id].Given() || p.Scenario.Settings.Notable(id)) {
			o.parameter(id, p.Scenario.Settings[id])
		}
	}
	for _, m := range metric.All {
		switch {
		case m.Kind == metric.PerRound && slices.ContainsFunc(m.Rounds(p), func(x float64) bool { return !math.IsNaN(x) }):
			o.numbers(m.Name, m.Rounds(p))
		case (m.Kind == metric.Standard || m.Kind == metric.Optional) && !math.IsNaN(m.Value(p)):
			o.number(m.Name, m.Value(p))
		}
	}
	if p.Result.Active != nil {
		o.texts("active_limits", p.Result.ActiveNames())
	}
	o.text("status", p.Result.Status())
	o.texts("warnings", p.Result.Outage.Warnings)
	return o.String()
}

// pointText returns a point's parameters, the metrics that matter to it, and its rounds.
func pointText(p metric.Point) string {
	heading := p.Scenario.String() + "\n\n"
	if p.Result.Outcome != scenario.OK {
		return heading + p.Result.Status() + "\n"
	}
	var totals [][]string
	for _, m := range metric.All {
		shown := m.Kind == metric.Standard || (m.Kind == metric.Optional && m.Matters(p.Scenario))
		if p.Scenario.InWatts() {
			m = m.InWatts()
		}
		if x := m.Value(p); shown && !math.IsNaN(x) {
			totals = append(totals, []string{m.Name, fmt.Sprintf("%.7g %s", x, m.Unit)})
		}
	}
	if p.Result.Active != nil {
		totals = append(totals, []string{"active_limits", strings.Join(p.Result.ActiveNames(), ", ")})
	}
	return heading + columns(totals) + "\n" + columns(roundRows(p))
}

// roundRows returns a header, and a row for each round.
func roundRows(p metric.Point) [][]string {
	rows := [][]string{{"round"}}
	for l := range p.Result.Design.Powers {
		rows = append(rows, []string{fmt.Sprint(l + 1)})
	}
	addColumn := func(heading, format string, values ...[]float64) {
		rows[0] = append(rows[0], heading)
		for l := range p.Result.Design.Powers {
			var parts []string
			for _, list := range values {
				parts = append(parts, strings.Replace(fmt.Sprintf(format, list[l]), "NaN", "silent", 1))
			}
			rows[l+1] = append(rows[l+1], strings.Join(parts, " to "))
		}
	}
	design, outage, overNoise := p.Result.Design, p.Result.Outage, metric.Must("powers_db").Rounds(p)
	if p.Scenario.InWatts() {
		addColumn("power (W)", "%.7g", design.Powers)
		addColumn("power (dBm)", "%.3f", metric.Must("powers_dbm").Rounds(p))
		addColumn("SNR (dB)", "%.3f", overNoise)
	} else {
		addColumn("power", "%.7g", design.Powers)
		addColumn("power (dB)", "%.3f", overNoise)
	}
	if design.Lengths != nil {
		addColumn("length", "%.7g", design.Lengths)
	}
	addColumn("outage", "%.7g", outage.Rounds)
	if outage.Low != nil {
		addColumn("95% interval", "%.5g", outage.Low, outage.High)
	}
	return rows
}
