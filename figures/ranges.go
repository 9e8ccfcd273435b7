package figures

import (
	"slices"

	"harqlab/figures/internal/scale"
)

// fit returns the scale of an axis for the extent of its data, and warns if its
// fixed range is unusable. The cells are those of a heat map along it, or nil.
func (c *chart) fit(name string, a Axis, data scale.Extent, slack scale.Slack, cells *cells) scale.Scale {
	request := scale.Request{Min: a.Min, Max: a.Max, Whole: a.Whole, Slack: slack}
	if cells != nil {
		request.Slack = scale.Tight
		data.Add(cells.centres...)
	}
	if d := a.Domain; d != nil && data.Within(d.Low, d.High) {
		request.Domain = (*scale.Interval)(d)
	}
	if cells != nil {
		data.Add(cells.edges...)
	}
	s, err := scale.Fit(data, request)
	if err != nil {
		c.warn("the fixed range of the %s was ignored: %v", name, err)
	}
	if cells != nil && !a.ToScale {
		// Equal cells have ticks only at their values, so the outer halves of the
		// first and last may stand for values outside the domain.
		request.Domain = nil
		uncut, _ := scale.Fit(data, request) // with the same error as above
		if equal, ok := cells.equalised(s, uncut); ok {
			s = equal
		}
	}
	if cells != nil && len(cells.centres) == 1 && len(c.Series)+len(c.References) == 0 {
		s.Listed = cells.centres // Other ticks would suggest values that were never computed.
	}
	if a.Ticks != nil {
		s.Listed = slices.Compact(slices.Sorted(slices.Values(a.Ticks.Values)))
		if !slices.ContainsFunc(s.Listed, s.Contains) {
			c.warn("the ticks of the %s were ignored: none lies in its range", name)
		}
	}
	return s
}

// fitX covers every x, also where y is missing, so that a gap at the end of a
// sweep shows. Curves run from side to side, but error bars and vertical lines,
// which the frame would hide, stand clear of it.
func (c *chart) fitX() scale.Scale {
	values, slack := scale.Extent{Log: c.X.Log}, scale.Snug
	for _, s := range c.Series {
		values.Add(s.X...)
		if len(s.Low) > 0 {
			slack = scale.Padded
		}
	}
	for _, r := range c.References {
		if r.Vertical {
			values.Add(r.Value)
			slack = scale.Padded
		}
	}
	if c.heat != nil {
		return c.fit("x axis", c.X, values, slack, &c.heat.columns)
	}
	return c.fit("x axis", c.X, values, slack, nil)
}

// fitY covers all that can be seen between the ends of x: the points, their
// error bars, and the places where lines cross those ends.
func (c *chart) fitY(x scale.Scale) scale.Scale {
	values := scale.Extent{Log: c.Y.Log}
	for _, s := range c.Series {
		for i, v := range s.Y {
			if !x.Contains(s.X[i]) {
				continue
			}
			values.Add(v)
			if len(s.Low) > 0 {
				values.Add(s.Low[i], s.High[i])
			}
		}
		if s.Style.Dash != NoLine && (c.X.Min != nil || c.X.Max != nil) {
			values.Add(crossings(s, x, c.Y.Log)...)
		}
	}
	for _, r := range c.References {
		if !r.Vertical {
			values.Add(r.Value)
		}
	}
	if c.heat != nil {
		return c.fit("y axis", c.Y, values, scale.Padded, &c.heat.rows)
	}
	return c.fit("y axis", c.Y, values, scale.Padded, nil)
}

// crossings returns y wherever the line of a series, which is straight on the
// page between its points, crosses an end of x.
func crossings(s Series, x scale.Scale, logY bool) (ys []float64) {
	drawable := func(i int) bool { return scale.Drawable(s.X[i], x.Log) && scale.Drawable(s.Y[i], logY) }
	for i := 1; i < len(s.X); i++ {
		for _, end := range [...]float64{x.Min, x.Max} {
			if min(s.X[i-1], s.X[i]) < end && end < max(s.X[i-1], s.X[i]) && drawable(i-1) && drawable(i) {
				share := scale.Scale{Min: s.X[i-1], Max: s.X[i], Log: x.Log}.Position(end)
				ys = append(ys, scale.Scale{Min: s.Y[i-1], Max: s.Y[i], Log: logY}.Value(share))
			}
		}
	}
	return ys
}

// hasData reports whether any point or cell has a place on the panel's scales,
// whatever their ranges.
func (c *chart) hasData() bool {
	for _, s := range c.Series {
		for i, y := range s.Y {
			if scale.Drawable(s.X[i], c.X.Log) && scale.Drawable(y, c.Y.Log) {
				return true
			}
		}
	}
	return c.heat != nil && !c.heat.values.Empty()
}
