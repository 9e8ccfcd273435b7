package report

import (
	"math"
	"slices"

	"harqlab/internal/study/metric"
	"harqlab/internal/study/param"
	"harqlab/internal/study/plan"
	"harqlab/internal/text/plain"
	"harqlab/pipeline/internal/table"
)

// keyValues adds a short table for each metric that is plotted or asked for.
func keyValues(p *page, t *table.Table) {
	var shown []*metric.Metric
	for i := range t.Panels {
		shown = append(shown, t.Panels[i].Shown(), t.Panels[i].X.Metric)
	}
	for _, m := range metric.Distinct(append(shown, t.KeyValues...)) {
		swept := slices.ContainsFunc(t.Sweeps, func(s plan.Sweep) bool { return s.Key().String() == m.Name })
		switch {
		case swept:
		case len(t.Sweeps) == 0:
			p.table(byRound(t, m), 1)
		default:
			p.table(bySweep(t, m), 1)
		}
	}
}

// bySweep has a column for some values of the first sweep, and a row for each
// series and some values of the second.
func bySweep(t *table.Table, m *metric.Metric) [][]string {
	across, down := t.Sweeps[0], []int{0}
	if len(t.Sweeps) == 2 {
		down = landmarks(t.Sweeps[1], 4)
	}
	columns := landmarks(across, 6)
	head := []string{prose(m.Label())}
	for _, i := range columns {
		head = append(head, describe(t, across, i))
	}
	rows := [][]string{head}
	for k, series := range t.Series {
		for _, j := range down {
			row := []string{prose(series.Label)}
			if len(t.Sweeps) == 2 {
				row[0] += ", " + describe(t, t.Sweeps[1], j)
			}
			for _, i := range columns {
				row = append(row, cell(m.Value(t.Point(k*t.SeriesLength()+j*len(across.Values)+i))))
			}
			rows = append(rows, row)
		}
	}
	return rows
}

// byRound has a row for each series, and a column for some rounds or else one
// for the metric's only value.
func byRound(t *table.Table, m *metric.Metric) [][]string {
	head, rounds := []string{prose(m.Label()), "Value"}, []int{0}
	if m.Kind == metric.PerRound {
		most := 0
		for i := range t.Len() {
			most = max(most, t.Scenario(i).Problem().Rounds)
		}
		head, rounds = head[:1], spread(most, 8)
		for _, l := range rounds {
			head = append(head, "Round "+param.Format(float64(l+1)))
		}
	}
	rows := [][]string{head}
	for i, series := range t.Series {
		row := []string{prose(series.Label)}
		for _, l := range rounds {
			row = append(row, cell(m.InRound(t.Point(i), l)))
		}
		rows = append(rows, row)
	}
	return rows
}

// landmarks returns the indices of a few values that stand for a whole sweep.
// If the sweep starts and ends at powers of ten, and spans two decades or more,
// they are powers of ten too.
func landmarks(s plan.Sweep, most int) []int {
	var decades []int
	for i, x := range s.Values {
		if s.Log && x == math.Pow10(int(math.Round(math.Log10(x)))) {
			decades = append(decades, i)
		}
	}
	if len(decades) < 3 || decades[0] != 0 || decades[len(decades)-1] != len(s.Values)-1 {
		return spread(len(s.Values), most)
	}
	picked := spread(len(decades), most)
	for i, k := range picked {
		picked[i] = decades[k]
	}
	return picked
}

// spread returns up to most indices below n, with the first and the last among
// them. It returns up to two fewer if that makes the steps between them equal.
func spread(n, most int) []int {
	count := min(n, most)
	for fewer := count; fewer >= max(most-2, 3) && n > most; fewer-- {
		if (n-1)%(fewer-1) == 0 {
			count = fewer
			break
		}
	}
	indices := make([]int, count)
	for i := 1; i < count; i++ {
		indices[i] = i * (n - 1) / (count - 1)
	}
	return indices
}

func describe(t *table.Table, s plan.Sweep, i int) string {
	return prose(t.Def(s.Key()).Describe(param.Number(param.Round(s.Values[i], 4))))
}

func cell(x float64) string {
	if math.IsNaN(x) {
		return "–"
	}
	return plain.Number(x, 4)
}
