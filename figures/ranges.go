package figures

import "harqlab/figures/internal/scale"

// fit returns the scale of an axis, and warns if its fixed range is unusable.
func (c *chart) fit(name string, a Axis, data scale.Extent, slack scale.Slack) scale.Scale {
	s, err := scale.Fit(data, scale.Request{Min: a.Min, Max: a.Max, Whole: a.Whole, Slack: slack})
	if err != nil {
		c.warn("the fixed range of the %s was ignored: %v", name, err)
	}
	return s
}

// fitScales finds the ranges that hold everything in the panel. Points that a
// fixed x range hides do not stretch the y range.
func (c *chart) fitScales() (x, y scale.Scale) {
	x = c.fitX()
	values, slack := scale.Extent{Log: c.Y.Log}, scale.Padded
	c.empty = c.heat == nil || c.heat.values.Empty()
	for _, s := range c.Series {
		for i, v := range s.Y {
			c.empty = c.empty && !(scale.Drawable(s.X[i], c.X.Log) && scale.Drawable(v, c.Y.Log))
			if !x.Contains(s.X[i]) {
				continue
			}
			values.Add(v)
			if len(s.Low) > 0 {
				values.Add(s.Low[i], s.High[i])
			}
		}
	}
	for _, r := range c.References {
		if !r.Vertical {
			values.Add(r.Value)
		}
	}
	if c.heat != nil {
		values.Add(c.heat.rows.edges...)
		slack = scale.Tight
	}
	y = c.fit("y axis", c.Y, values, slack)
	if c.heat != nil && len(c.Series)+len(c.References) == 0 {
		x.Sole, y.Sole = sole(c.Heat.X), sole(c.Heat.Y)
	}
	return x, y
}

// sole returns the centre of a heat map's only column or row, if it has just
// one. Other ticks would suggest values that were never computed.
func sole(centres []float64) *float64 {
	if len(centres) != 1 {
		return nil
	}
	return &centres[0]
}

// fitX covers every x, also where y is missing, so that a gap at the end of a
// sweep shows. Curves run from side to side, but what the frame would hide
// stands clear of it.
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
		values.Add(c.heat.columns.edges...)
		slack = scale.Tight
	}
	return c.fit("x axis", c.X, values, slack)
}
