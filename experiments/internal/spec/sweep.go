package spec

import (
	"math"
	"slices"

	"harqlab/internal/study/param"
	"harqlab/internal/study/plan"
)

// defaultPoints is the length of a range that gives neither points nor step.
const defaultPoints = 25

// readSweeps reads the swept parameters into the draft.
func (d *draft) readSweeps(n *node) {
	d.parameters("sweep", n, func(k param.Key, value *node) {
		first, sweep := given{key: k, at: value.at}, plan.Sweep{Param: k.ID, Round: k.Round}
		switch {
		case len(d.Sweeps) == 2:
			d.fail(value, "a sweep takes one parameter, or two for a heat map; put more under series")
		case k.Def().Choices != nil:
			d.fail(value, "%s is not a number, so it cannot be swept; put it under series", k)
		default:
			d.readSweep(&sweep, value)
			d.Sweeps = append(d.Sweeps, sweep)
		}
		if sweep.Values != nil {
			first.value = param.Number(sweep.Values[0])
		}
		d.swept = append(d.swept, first)
	})
}

// readSweep reads a range, or a list of values and ranges. It leaves the
// sweep without values if any is wrong.
func (d *draft) readSweep(s *plan.Sweep, n *node) {
	def, before, scaled := s.Key().Def(), d.count, false
	var values []float64
	for _, item := range d.items(def.Name, n, maxPoints) {
		if item.kind == mapping {
			more, log := d.readRange(def, item)
			values, s.Log, scaled = append(values, more...), s.Log || log, true
		} else if x, ok := d.numberBy(def.ParseNumber, def.Name, item); ok {
			values = append(values, x)
		}
	}
	if d.count > before || len(values) == 0 {
		return
	}
	slices.Sort(values)
	for i := 1; i < len(values); i++ {
		if values[i] == values[i-1] {
			d.fail(n, "the sweep has %s = %s twice", def.Name, param.Format(values[i]))
			return
		}
	}
	if !scaled {
		s.Log = def.Log && values[0] > 0 && values[len(values)-1] >= 30*values[0]
	}
	s.Values, s.Log = values, s.Log && values[0] > 0
}

// readRange returns the values of {from, to, points or step, scale}.
func (d *draft) readRange(def *param.Parameter, n *node) (values []float64, log bool) {
	before := d.count
	f := d.fields(rangeObject, n)
	log = plan.Scale(d.choice("scale", f["scale"], scales)) == plan.Log
	end := func(key string) (float64, bool) {
		if x, ok := d.number(key, f[key]); ok && log && x <= 0 {
			d.fail(f[key], "a log range cannot reach %s; its ends must be above 0", param.Format(x))
		} else if ok {
			return d.numberBy(def.ParseNumber, def.Name, f[key])
		}
		return 0, false
	}
	from, hasFrom := end("from")
	to, hasTo := end("to")
	points := d.wholeNumber("points", f["points"], maxPoints)
	step, hasStep := d.number("step", f["step"])
	switch {
	case d.count > before || !hasFrom || !hasTo:
		return nil, log
	case hasStep && (points > 0 || log):
		d.fail(f["step"], "step goes with neither points nor a log scale")
	case hasStep:
		points = d.stepsBetween(from, to, step, f["step"])
	case points == 0 && def.Whole && !log:
		points = d.stepsBetween(from, to, 1, n)
	case points == 0:
		points = defaultPoints
	case points == 1 && from != to:
		d.fail(f["points"], "one point cannot be at both %s and %s", param.Format(from), param.Format(to))
	}
	if d.count > before || !d.spend(&d.sweepValues, points, n) {
		return nil, log
	}
	values = spaced(from, to, points, log)
	for _, x := range values {
		if err := def.Check(x); err != nil {
			d.fail(n, "%s: in this range, %v; change points, or list the values", def.Name, err)
			break
		}
	}
	return values, log
}

// stepsBetween returns the number of points from one end to the other.
func (d *draft) stepsBetween(from, to, step float64, n *node) int {
	steps := math.Abs((to - from) / step)
	switch {
	case !(steps < maxPoints):
		d.fail(n, "steps of %s exceed the limit of %d points", param.Format(step), maxPoints)
	case math.Abs(steps-math.Round(steps)) > 1e-6:
		d.fail(n, "steps of %s do not lead from %s to %s", param.Format(step), param.Format(from), param.Format(to))
	default:
		return int(math.Round(steps)) + 1
	}
	return 0
}

// spaced returns n evenly spaced values with exact ends. The others are
// rounded, so that they come out as 0.3 and 1e-5 on every processor, not as a
// neighbour that a where clause would miss.
func spaced(from, to float64, n int, log bool) []float64 {
	const digits = 12
	values := make([]float64, n)
	for i := range values {
		t := float64(i) / float64(n-1)
		x := from*(1-t) + to*t
		if log {
			x = math.Pow(10, math.Log10(from)*(1-t)+math.Log10(to)*t)
		} else if math.Abs(x) < 1e-14*math.Abs(to-from) {
			x = 0
		}
		values[i] = param.Round(x, digits)
	}
	values[0], values[n-1] = from, to
	return values
}
