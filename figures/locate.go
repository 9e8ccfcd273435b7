package figures

import "harqlab/figures/internal/scale"

// PlacedSeries tells where the points of a series, or the cells of a heat map,
// lie in a drawing. A web page needs it to give the values under a pointer.
type PlacedSeries struct {
	// Label is that of the series, or the title of the heat map's panel.
	Label string
	// Quantities are the labels of the axes: x, y and, for a heat map, colour.
	Quantities []string
	Points     []PlacedPoint
}

// PlacedPoint is a point of data and its place in a drawing.
type PlacedPoint struct {
	// Left and Top are the distances from those edges of the drawing, as shares
	// of its width and of its height.
	Left, Top float64
	// Values holds a finite number for each of the series' Quantities.
	Values []float64
}

// Locate returns the points that the drawing shows, series by series. Of a
// series or heat map with more than limit, it returns at most limit, spread
// evenly over the data.
func (d *Drawing) Locate(limit int) []PlacedSeries {
	var all []PlacedSeries
	add := func(label string, points []PlacedPoint, quantities ...string) {
		if len(points) > 0 {
			all = append(all, PlacedSeries{label, quantities, points})
		}
	}
	for _, c := range d.page.charts {
		if c.Heat != nil {
			add(c.Title, c.placeCells(limit), c.X.Label, c.Y.Label, c.Heat.Scale.Label)
		}
		for _, s := range c.Series {
			add(s.Label, c.placeSeries(s, limit), c.X.Label, c.Y.Label)
		}
	}
	return all
}

func (c *chart) placeSeries(s Series, limit int) (points []PlacedPoint) {
	shown := func(i int) bool { return c.x.Contains(s.X[i]) && c.y.Contains(s.Y[i]) }
	for _, i := range spread(len(s.X), limit, shown) {
		points = append(points, c.placePoint(s.X[i], s.Y[i]))
	}
	return points
}

func (c *chart) placeCells(limit int) (points []PlacedPoint) {
	m := c.Heat
	// The shorter side of the grid gets its fair share of the limit, or all it needs.
	side := 0
	for (side+1)*(side+1) <= limit {
		side++
	}
	columns := spread(len(m.X), max(side, limit/max(1, len(m.Y))), func(i int) bool { return c.x.Contains(m.X[i]) })
	for _, j := range spread(len(m.Y), limit/max(1, len(columns)), func(j int) bool { return c.y.Contains(m.Y[j]) }) {
		for _, i := range columns {
			if z := m.Z[j][i]; scale.Drawable(z, m.Scale.Log) {
				points = append(points, c.placePoint(m.X[i], m.Y[j], z))
			}
		}
	}
	return points
}

// placePoint places the point whose first two values are x and y.
func (c *chart) placePoint(values ...float64) PlacedPoint {
	at := c.locate(values[0], values[1])
	return PlacedPoint{float64(at.X / c.page.Width), float64(-at.Y / c.page.Height), values}
}

// spread returns the indices below n that are shown. If they are more than
// limit, it returns that many at even steps from the first to the last.
func spread(n, limit int, shown func(i int) bool) []int {
	var indices []int
	for i := range n {
		if shown(i) {
			indices = append(indices, i)
		}
	}
	if len(indices) <= limit {
		return indices
	}
	kept := make([]int, max(0, limit))
	for k := range kept {
		kept[k] = indices[k*(len(indices)-1)/max(1, limit-1)]
	}
	return kept
}
