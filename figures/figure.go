// Package figures draws tables of numbers as journal figures in SVG, PNG and
// PDF. The three look the same, need no system font, and repeat byte for byte.
//
// In every label, ^{...} is a superscript, _{...} a subscript and @{...}
// italic; all other text is drawn as it stands.
package figures

// Figure is one or more panels in a column, at IEEE column width, with one
// legend for all of them.
type Figure struct {
	// Title is stored as metadata and not drawn: journals set their own captions.
	Title  string
	Panels []Panel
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
}

// Series is one curve, drawn in the order of its points. NaN leaves a gap.
type Series struct {
	// Label is the entry in the legend; a series without one is not listed.
	Label string
	X, Y  []float64
	// Low and High are the ends of error bars on Y, or nil.
	Low, High []float64
	Style     Style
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
}
