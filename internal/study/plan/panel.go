package plan

import (
	"slices"

	"harqlab/figures"
	"harqlab/internal/study/metric"
	"harqlab/internal/study/param"
)

// Figure is what the spec asks of a figure as a whole.
type Figure struct {
	Layout figures.Layout
	// Formats is nil if the spec names none.
	Formats []figures.Format
}

// Panel says what one pair of axes shows.
type Panel struct {
	Title string
	// X has no metric if the panel is drawn against the round, and Z has one
	// only in a heat map.
	X, Y, Z    Axis
	Where      Filter
	References []Reference
	Overlays   []Overlay
	// Contours is as in [figures.HeatMap].
	Contours *figures.Ticks
}

// Shown returns the metric that the panel is about.
func (p *Panel) Shown() *metric.Metric {
	if p.Z.Metric != nil {
		return p.Z.Metric
	}
	return p.Y.Metric
}

// Scale is the spacing of an axis or a range. The zero Scale suits the data.
type Scale string

// The scales.
const (
	Linear Scale = "linear"
	Log    Scale = "log"
)

// Axis is a metric, and what the spec asks of its axis.
type Axis struct {
	Metric   *metric.Metric
	Label    string
	Scale    Scale
	Min, Max *float64
	Ticks    *figures.Ticks
}

// Reference is a line at a number, or at a metric's value for each series.
type Reference struct {
	At       Operand
	Vertical bool
	Label    string
	Style    Style
}

// Overlay is the user's own data.
type Overlay struct {
	Label string
	X, Y  []float64
	// Low and High are the ends of each point's error bar, in the unit of Y.
	// Both are nil, or both as long as Y, with NaN where a point has no bar.
	Low, High []float64
	Style     Style
}

// Style is what the spec asks of a curve's look. An empty field asks nothing.
type Style struct {
	Color  figures.Color
	Marker figures.Marker
	Dash   figures.Dash
	Hollow *bool
}

// Operand is a metric, or else a number.
type Operand struct {
	Metric *metric.Metric
	Number float64
}

// Value returns the operand at a point, or NaN.
func (o *Operand) Value(p metric.Point) float64 {
	if o.Metric != nil {
		return o.Metric.Value(p)
	}
	return o.Number
}

// Filter selects the points that meet all of its conditions.
type Filter []Condition

// Condition holds if a parameter is one of Values or, if there are none,
// between From and To inclusive.
type Condition struct {
	Param param.ID
	// Round is as in [param.Key].
	Round    int
	Values   []param.Value
	From, To float64
}

// Key returns what the condition is about.
func (c *Condition) Key() param.Key { return param.Key{ID: c.Param, Round: c.Round} }

// Matches reports whether a scenario's settings pass the filter.
func (f Filter) Matches(s *param.Settings) bool {
	for _, c := range f {
		v := s.Get(c.Key())
		if unset := c.Param.Def().Unset; !v.Given() {
			v.Word = unset
		}
		inRange := c.Values == nil && v.Float() >= c.From && v.Float() <= c.To
		if !inRange && !slices.ContainsFunc(c.Values, v.Equal) {
			return false
		}
	}
	return true
}
