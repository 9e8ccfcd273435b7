package waterfall

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/mathext"
)

const (
	maxPoints = 150
	// resolution is the finest spacing of levels, about 0.01 dB.
	resolution = 0.0025
	// maxStep is the largest fall between neighbours, in standard deviations
	// of a normal threshold.
	maxStep = 0.35
)

// A Probe returns the number of errors in a fresh set of trials at each level.
type Probe func(levels []float64) ([]int, error)

type point struct {
	level  float64
	errors int
}

// Measure finds the curve between two levels, with so many trials at each point.
// It takes every trial at the lowest level to fail. It halves the gaps between
// points wherever the curve falls steeply, or falls at all over a long way, so
// it needs no guess of the waterfall's place or width.
func Measure(lowest, highest float64, trials int, probe Probe) (Curve, error) {
	points := []point{{lowest, trials}}
	var c Curve
	for levels := []float64{highest}; len(levels) > 0 && len(points) < maxPoints; levels = c.gaps(trials) {
		errors, err := probe(levels)
		if err != nil {
			return Curve{}, err
		}
		for i, level := range levels {
			points = append(points, point{level, errors[i]})
		}
		slices.SortFunc(points, func(a, b point) int { return cmp.Compare(a.level, b.level) })
		c = monotone(points, trials)
	}
	return c.trimmed(), nil
}

// monotone returns the likeliest curve that never rises, by pooling adjacent
// points that are out of order.
func monotone(points []point, trials int) Curve {
	type pool struct{ points, errors int }
	var pools []pool
	for _, p := range points {
		next := pool{1, p.errors}
		for n := len(pools) - 1; n >= 0 && pools[n].errors*next.points < next.errors*pools[n].points; n-- {
			next = pool{next.points + pools[n].points, next.errors + pools[n].errors}
			pools = pools[:n]
		}
		pools = append(pools, next)
	}
	var c Curve
	for _, p := range pools {
		for range p.points {
			c.Levels = append(c.Levels, points[len(c.Levels)].level)
			c.Rates = append(c.Rates, float64(p.errors)/float64(p.points*trials))
		}
	}
	return c
}

// gaps returns the middle of every segment that is too coarse.
func (c Curve) gaps(trials int) (levels []float64) {
	deviate := func(rate float64) float64 {
		return mathext.NormalQuantile((rate*float64(trials) + 1) / float64(trials+2))
	}
	width := c.Quantile(0.7) - c.Quantile(0.3)
	for i := 1; i < len(c.Levels); i++ {
		gap, step := c.Levels[i]-c.Levels[i-1], deviate(c.Rates[i-1])-deviate(c.Rates[i])
		if gap > resolution && (step > maxStep || step > 0 && gap > width) {
			levels = append(levels, c.Levels[i]-gap/2)
		}
	}
	return levels
}

// trimmed drops the flat ends.
func (c Curve) trimmed() Curve {
	end := slices.Index(c.Rates, c.Floor()) + 1
	start := 0
	for start+1 < end && c.Rates[start+1] == 1 {
		start++
	}
	return Curve{c.Levels[start:end], c.Rates[start:end]}
}
