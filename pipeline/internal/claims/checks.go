package claims

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"harqlab/internal/study/plan"
	"harqlab/pipeline/internal/table"
)

// checker tests one case of a claim. Each check looks for the point that is
// worst for the claim, and lets that decide.
type checker struct {
	*table.Table
	*plan.Claim
	sets [][]sample
}

// sample is the claim's metric at one point, and its operands there.
type sample struct {
	point                   int
	value                   float64
	target, atLeast, atMost float64
}

// samples reads the points at which the metric and the operands have values.
func (k *checker) samples(points []int) []sample {
	var samples []sample
	for _, i := range points {
		p := k.Point(i)
		read := func(o *plan.Operand) float64 {
			if o == nil {
				return 0
			}
			return o.Value(p)
		}
		s := sample{i, k.Metric.Value(p), read(k.Target), read(k.AtLeast), read(k.AtMost)}
		if !math.IsNaN(s.value + s.target + s.atLeast + s.atMost) {
			samples = append(samples, s)
		}
	}
	return samples
}

func (k *checker) run() outcome {
	switch k.Check {
	case plan.Rises:
		return k.trend(+1)
	case plan.Falls:
		return k.trend(-1)
	case plan.Flat:
		return k.flat()
	case plan.Ordered:
		return k.ordered()
	case plan.Close:
		return k.close()
	case plan.Near:
		return k.near()
	case plan.Bounded:
		return k.bounded()
	}
	panic("claims: unknown check " + string(k.Check))
}

// deviation returns a − b, as a share of |b| unless the tolerance is absolute.
// Any number lies infinitely far from 0 by that measure.
func (k *checker) deviation(a, b float64) float64 {
	if k.Absolute || a == b {
		return a - b
	}
	return (a - b) / math.Abs(b)
}

// pair is two samples, and the deviation of the first from the second.
type pair struct {
	a, b      sample
	deviation float64
}

// worst returns the pair with the highest badness among those that pick makes
// of each set.
func (k *checker) worst(pick func([]sample) [][2]sample, badness func(deviation float64) float64) pair {
	var pairs []pair
	for _, set := range k.sets {
		for _, p := range pick(set) {
			pairs = append(pairs, pair{p[0], p[1], k.deviation(p[0].value, p[1].value)})
		}
	}
	return highest(pairs, k.Absolute, func(p pair) float64 { return badness(p.deviation) })
}

// highest returns the item with the highest deviation. Of items that differ by
// rounding alone it takes the first, so that every machine names the same.
func highest[T pair | sample](items []T, absolute bool, deviation func(T) float64) T {
	top := math.Inf(-1)
	for _, item := range items {
		top = max(top, deviation(item))
	}
	rounding := 1e-12 * math.Abs(top)
	if !absolute {
		rounding += 1e-12
	}
	if math.IsInf(top, 0) {
		rounding = 0
	}
	return items[max(0, slices.IndexFunc(items, func(item T) bool { return deviation(item) >= top-rounding }))]
}

// steps pairs each sample with the one before it.
func steps(set []sample) [][2]sample {
	pairs := make([][2]sample, len(set)-1)
	for i := range pairs {
		pairs[i] = [2]sample{set[i+1], set[i]}
	}
	return pairs
}

// leads pairs each sample with the one after it.
func leads(set []sample) [][2]sample {
	pairs := steps(set)
	for i := range pairs {
		slices.Reverse(pairs[i][:])
	}
	return pairs
}

func ends(set []sample) [][2]sample { return [][2]sample{{set[len(set)-1], set[0]}} }

func extremes(set []sample) [][2]sample {
	byValue := func(a, b sample) int { return cmp.Compare(a.value, b.value) }
	return [][2]sample{{slices.MaxFunc(set, byValue), slices.MinFunc(set, byValue)}}
}

// trend tests that every curve rises (sign +1) or falls (sign −1).
func (k *checker) trend(sign float64) outcome {
	against := func(d float64) float64 { return -sign * d }
	step, whole := k.worst(steps, against), k.worst(ends, against)
	if against(step.deviation) > k.Tolerance {
		return outcome{false, step.deviation, k.passage(step)}
	}
	evidence := k.passage(whole) + k.ofSeveral("the weakest of %d curves")
	if against(step.deviation) > plan.RoundingTolerance {
		evidence += "; one step of " + k.SeriesOf(step.a.point).Name() + " goes the other way by " + k.size(step.deviation)
	}
	return outcome{sign*whole.deviation > 0, step.deviation, evidence}
}

func (k *checker) flat() outcome {
	p := k.worst(extremes, math.Abs)
	evidence := k.subject(p.a) + " varies by " + k.size(p.deviation)
	return outcome{p.deviation <= k.Tolerance, p.deviation, evidence + k.ofSeveral("the most of %d curves")}
}

func (k *checker) ordered() outcome {
	p := k.worst(leads, func(d float64) float64 { return -d })
	return outcome{p.deviation >= -k.Tolerance, p.deviation, k.contrast(p) + ", the least lead"}
}

func (k *checker) close() outcome {
	p := k.worst(leads, math.Abs)
	return outcome{math.Abs(p.deviation) <= k.Tolerance, p.deviation, k.contrast(p) + ", the largest gap"}
}

// singles returns every sample, or the change over each curve.
func (k *checker) singles() []sample {
	if !k.Change {
		return slices.Concat(k.sets...)
	}
	var changes []sample
	for _, set := range k.sets {
		change := set[len(set)-1]
		change.value -= set[0].value
		changes = append(changes, change)
	}
	return changes
}

// farthest tests that no excess is above the tolerance. excess also returns
// the words and the number that a value is held against.
func (k *checker) farthest(excess func(sample) (amount float64, relation string, against float64)) outcome {
	s := highest(k.singles(), k.Absolute, func(s sample) float64 {
		amount, _, _ := excess(s)
		return amount
	})
	amount, relation, against := excess(s)
	verb := k.At(s.point) + " is "
	if k.Change {
		verb = " changes by "
	}
	digits := digitsToTellApart(s.value, against)
	return outcome{amount <= k.Tolerance, s.value, fmt.Sprintf("%s%s%s, against %s%s",
		k.subject(s), verb, k.quantity(s.value, digits), relation, k.quantity(against, digits))}
}

func (k *checker) near() outcome {
	return k.farthest(func(s sample) (float64, string, float64) {
		return math.Abs(k.deviation(s.value, s.target)), "", s.target
	})
}

func (k *checker) bounded() outcome {
	return k.farthest(func(s sample) (float64, string, float64) {
		below, above := -k.deviation(s.value, s.atLeast), k.deviation(s.value, s.atMost)
		if k.AtMost == nil || (k.AtLeast != nil && below > above) {
			return below, "a lower bound of ", s.atLeast
		}
		return above, "an upper bound of ", s.atMost
	})
}
