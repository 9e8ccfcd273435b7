package chart

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"harqlab/figures"
	"harqlab/internal/study/metric"
	"harqlab/internal/study/plan"
)

// axis describes the axis of a metric. The data are all the values that it shows.
func (b *builder) axis(a plan.Axis, data ...[]float64) figures.Axis {
	axis := figures.Axis{
		Label: cmp.Or(a.Label, a.Metric.Label()),
		Log:   a.Scale == plan.Log, ToScale: a.Scale != "",
		Whole: a.Metric.Whole, Min: a.Min, Max: a.Max, Ticks: a.Ticks,
	}
	sweep := b.sweepOf(a.Metric)
	if sweep != nil {
		axis.Domain = domain(sweep)
	}
	if a.Scale != "" || (a.Min != nil && *a.Min <= 0) || (a.Max != nil && *a.Max <= 0) {
		return axis
	}
	if sweep != nil {
		axis.Log = sweep.Log || (evenerInLog(sweep.Values) && !inDecibels(a.Metric))
	} else {
		axis.Log = suitsLog(a.Metric, data) && !inDecibels(a.Metric)
	}
	return axis
}

// sweepOf returns the sweep of the parameter that a metric repeats, or nil.
func (b *builder) sweepOf(m *metric.Metric) *plan.Sweep {
	for i, s := range b.Sweeps {
		if s.Key().String() == m.Name {
			return &b.Sweeps[i]
		}
	}
	return nil
}

// domain returns the values that a swept parameter can take. A whole number
// stands for all that round to it, so that its cell in a heat map is complete.
func domain(s *plan.Sweep) *figures.Interval {
	def := s.Key().Def()
	if def.Whole {
		return &figures.Interval{Low: def.Min - 0.5, High: def.Max + 0.5}
	}
	return &figures.Interval{Low: def.Min, High: def.Max}
}

// inDecibels reports whether a metric is a logarithm already.
func inDecibels(m *metric.Metric) bool { return strings.HasPrefix(m.Unit, "dB") }

// evenerInLog reports whether increasing values span well over a decade, and a
// log axis spreads them better than a linear one: its widest gap is narrower.
// That holds for 0.001, 0.01, 0.1, 1, and not for 0.001, 1, 2, 3.
func evenerInLog(values []float64) bool {
	const leastRatio = 30 // below it, a linear axis shows any list well enough
	low, high := values[0], values[len(values)-1]
	if low <= 0 || high < leastRatio*low {
		return false
	}
	var linearGap, logGap float64
	for i, v := range values[1:] {
		linearGap = max(linearGap, (v-values[i])/(high-low))
		logGap = max(logGap, (math.Log(v)-math.Log(values[i]))/(math.Log(high)-math.Log(low)))
	}
	return logGap < linearGap
}

// suitsLog decides the scale of a computed metric. A probability gets a log
// axis if it spans a decade; anything else if it spans two, and a linear axis
// would squeeze half the values into its lowest fifth.
func suitsLog(m *metric.Metric, data [][]float64) bool {
	low, high := extent(data)
	if m.Log {
		return low >= 0 && high > 0 && high >= 10*low
	}
	squeezed, all := 0, slices.DeleteFunc(slices.Concat(data...), math.IsNaN)
	for _, x := range all {
		if x < high/5 {
			squeezed++
		}
	}
	return m.Kind != metric.Comparison && low > 0 && high >= 100*low && 2*squeezed >= len(all)
}

// extent returns the least and greatest numbers, or +∞ and −∞ if all are NaN.
func extent(data [][]float64) (low, high float64) {
	low, high = math.Inf(1), math.Inf(-1)
	for _, values := range data {
		for _, x := range values {
			if !math.IsNaN(x) {
				low, high = min(low, x), max(high, x)
			}
		}
	}
	return low, high
}
