package overlay

import (
	"cmp"
	"math"
	"slices"
)

// curves reads the values of the rows and columns that the query selects.
func (f *file) curves(tables []*table, q *Query) ([]Curve, error) {
	groups, err := f.groups(tables, q)
	if err != nil {
		return nil, err
	}
	var curves []Curve
	wrong := faults{file: f}
	for _, g := range groups {
		x, y := g.columns[q.X], g.columns[q.Y]
		if len(groups) > 1 && !slices.ContainsFunc(g.rows, func(r row) bool { return !isGap(r[y].text) }) {
			f.warnf(g.rows[0][0].offset, "the group %.60q has no y, and is left out", g.name)
			continue
		}
		g.dropOtherCurves(x, y)
		values := g.read(&wrong, q.plotted())
		if wrong.first != nil {
			continue
		}
		c := Curve{Group: g.name, X: values[x], Y: values[y]}
		if q.Low != "" || q.High != "" {
			g.addBars(&wrong, &c, values[g.columns[cmp.Or(q.Low, q.Y)]], values[g.columns[cmp.Or(q.High, q.Y)]])
		}
		g.breakRuns(&c)
		curves = append(curves, c)
	}
	if curves == nil && wrong.first == nil {
		wrong.addf(nowhere, "column %.40q holds no numbers", q.Y)
	}
	if err := wrong.err(); err != nil {
		return nil, err
	}
	return curves, nil
}

// read returns the values of the selected columns by their index, with NaN at gaps.
func (g *group) read(f *faults, selectors []string) map[int][]float64 {
	var columns []int
	for _, selector := range selectors {
		if j := g.columns[selector]; !slices.Contains(columns, j) {
			columns = append(columns, j)
		}
	}
	n := g.notation(columns)
	values := map[int][]float64{}
	for k, j := range columns {
		rows := g.rows
		if k >= 2 { // one curve may lack the error bars that others have
			rows = g.data
		}
		if !slices.ContainsFunc(rows, func(r row) bool { return looksNumeric(r[j].text) }) {
			f.addf(rows[0][j].offset, "column %d holds no numbers; its first cell is %.40q", j+1, rows[0][j].text)
			continue
		}
		values[j] = make([]float64, len(g.rows))
		for i, r := range g.rows {
			var err error
			if values[j][i], err = n.readNumber(r[j].text); err != nil {
				f.addf(r[j].offset, "%v", err)
			}
		}
	}
	return values
}

// addBars gives a curve its error bars. A bar that lacks one end stops at the point.
func (g *group) addBars(f *faults, c *Curve, low, high []float64) {
	c.Low, c.High = slices.Clone(low), slices.Clone(high)
	for i, y := range c.Y {
		switch {
		case low[i] > y || high[i] < y:
			f.addf(g.rows[i][0].offset, "the error bar from %g to %g misses y = %g; y_low and y_high are its ends, not its lengths", low[i], high[i], y)
		case math.IsNaN(low[i]) && !math.IsNaN(high[i]):
			c.Low[i] = y
		case math.IsNaN(high[i]) && !math.IsNaN(low[i]):
			c.High[i] = y
		}
	}
}

// breakRuns warns of a curve whose rows seem to belong to several, and breaks
// its line wherever x starts again.
func (g *group) breakRuns(c *Curve) {
	const advice = "if the rows hold several curves, add group or where to the overlay"
	var points []int
	var xs []float64
	for i, x := range c.X {
		if !math.IsNaN(x) && !math.IsNaN(c.Y[i]) {
			points, xs = append(points, i), append(xs, x)
		}
	}
	starts := restarts(xs)
	if starts == nil {
		if k := firstRepeat(xs); k > 0 {
			g.warnf(g.rows[points[k]][0].offset, "x repeats here and in most rows; %s", advice)
		}
		return
	}
	g.warnf(g.rows[points[starts[0]]][0].offset, "x starts again here; %s", advice)
	for _, column := range []*[]float64{&c.X, &c.Y, &c.Low, &c.High} {
		if *column == nil {
			continue
		}
		var broken []float64
		from := 0
		for _, k := range starts {
			broken, from = append(append(broken, (*column)[from:points[k]]...), math.NaN()), points[k]
		}
		*column = append(broken, (*column)[from:]...)
	}
}

// leastJump is the share of x's range that a step back must cover to start a
// new run. A smaller share would break a digitised curve at every slip of the
// hand, and a larger one would miss curves that overlap only a little; see
// TestXStartsAgain.
const leastJump = 0.1

// restarts returns the indices at which x jumps back over its last step, and
// then sets out in the old direction. A curve that turns round does not.
func restarts(xs []float64) []int {
	if len(xs) == 0 {
		return nil
	}
	least := leastJump * (slices.Max(xs) - slices.Min(xs))
	var starts []int
	for i := 2; i+1 < len(xs); i++ {
		before, jump, after := xs[i-1]-xs[i-2], xs[i]-xs[i-1], xs[i+1]-xs[i]
		if before*jump < 0 && before*after > 0 && math.Abs(jump) >= max(least, math.Abs(before)) {
			starts = append(starts, i)
			i++ // the jump is no step of the new run
		}
	}
	return starts
}

// firstRepeat returns the first index at which x repeats if it does so in half
// the rows, as when the rows of several curves take turns. Otherwise it returns 0.
func firstRepeat(xs []float64) int {
	if distinct := len(slices.Compact(slices.Clone(xs))); distinct < 2 || 2*distinct > len(xs) {
		return 0
	}
	i := 1
	for xs[i] != xs[i-1] {
		i++
	}
	return i
}
