package scale

import (
	"math"
	"slices"
)

// listed ticks those of the scale's Listed values that lie on it. Where their
// labels would collide, only every second, third and so on has one.
func (t ticker) listed() Ticks {
	values := slices.DeleteFunc(slices.Clone(t.Listed), func(v float64) bool { return !t.Contains(v) })
	if len(values) == 0 {
		return Ticks{}
	}
	labels := t.distinctLabels(values)
	for stride := 1 + len(values)/int(max(1, t.length/minorSpacing)); ; stride += 1 + stride/8 {
		var ticks Ticks
		for i, v := range values {
			if i%stride == 0 {
				ticks.Major = append(ticks.Major, Tick{v, labels[i]})
			} else if t.length/float64(len(values)) >= minorSpacing {
				ticks.Minor = append(ticks.Minor, v)
			}
		}
		if t.clear(ticks) { // as it is, at the latest, with one label left
			return ticks
		}
	}
}

// distinctLabels writes increasing values to six significant digits, or as many
// more as it takes to tell them apart. On a log scale, values that are all
// powers of ten are written as such.
func (t ticker) distinctLabels(values []float64) []string {
	const fewestDigits, mostDigits = 6, 17
	labels := make([]string, len(values))
	exponent := func(v float64) int { return int(math.Round(log10(v))) }
	if t.Log && len(values) > 1 && !slices.ContainsFunc(values, func(v float64) bool { return v != decimal(1, exponent(v)) }) {
		for i, v := range values {
			labels[i] = powerLabel(exponent(v))
		}
		return labels
	}
	for digits := fewestDigits; digits <= mostDigits; digits++ {
		for i, v := range values {
			labels[i] = Label(v, digits)
		}
		if len(slices.Compact(slices.Clone(labels))) == len(labels) {
			break
		}
	}
	return labels
}
