// Package figures draws tables of numbers as figures for a paper or a talk: in
// SVG, PNG, PDF and EPS, as pgfplots source, or on any canvas of gonum/plot. The
// pictures look the same, need no system font, and repeat byte for byte.
//
// In every label, $...$ is mathematics in the notation of TeX. Outside it, ^{...}
// is a superscript, _{...} a subscript and @{...} italic; \%, \&, \$, \# and \_
// are those signs; and all other text is drawn as it stands.
package figures

// Figure is one or more panels, with one legend for all of them.
type Figure struct {
	// Title is stored as metadata and not drawn: journals set their own captions.
	Title  string
	Panels []Panel
	Layout Layout
}

// Panel is one pair of axes, with curves or a heat map.
type Panel struct {
	// Title is a short heading, or empty.
	Title      string
	X, Y       Axis
	Series     []Series
	References []Reference
	Heat       *HeatMap
}

// Axis describes one scale.
type Axis struct {
	Label string
	Log   bool
	// Whole restricts ticks to whole numbers.
	Whole bool
	// Min and Max fix the range; nil fits it to the data.
	Min, Max *float64
	// Domain, if not nil, holds the values that the quantity can take, such as
	// 0 to 1 for a correlation. A fitted range stays inside it, unless data lie outside.
	Domain *Interval
	// ToScale keeps the cells of a heat map to scale along this axis. Without it,
	// cells so uneven that some would be hard to see are all drawn equally wide,
	// each with its value as a tick.
	ToScale bool
	// Ticks, if not nil, replaces the automatic ticks.
	Ticks *Ticks
}

// Interval is the numbers from Low to High. An end may be infinite.
type Interval struct{ Low, High float64 }

// Ticks lists the values to mark on an axis. Those outside its range are left
// out, and where labels would collide, only some are labelled.
type Ticks struct{ Values []float64 }

// Series is one curve, drawn in the order of its points. NaN leaves a gap.
type Series struct {
	// Label is the entry in the legend; a series without one is not listed.
	Label string
	X, Y  []float64
	// Low and High are the ends of error bars on Y, or nil.
	Low, High []float64
	Style     Style
	// Discrete says that nothing lies between the points, as in a sweep of whole
	// numbers. Each then has its marker; a long line otherwise has only a few.
	Discrete bool
}

// Reference is a labelled straight line across a panel. It counts toward the
// range of its axis, and carries no markers.
type Reference struct {
	Label string
	// Vertical draws x = Value instead of y = Value.
	Vertical bool
	Value    float64
	Style    Style
}

// HeatMap is a grid of coloured cells with a colour bar.
type HeatMap struct {
	// X and Y hold the cell centres in increasing order.
	X, Y []float64
	// Z[j][i] is the value at X[i], Y[j]. NaN leaves a cell without a value.
	Z [][]float64
	// Scale describes the colour bar.
	Scale Axis
	// Contours, if not nil, draws a labelled line where Z has each of the values.
	// With no values, they are the labelled ticks of the colour bar.
	Contours *Ticks
}
