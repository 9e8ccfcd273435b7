package figures

import (
	"cmp"
	"encoding/hex"
	"fmt"
	"image/color"
	"slices"
	"strings"

	"gonum.org/v1/plot/vg"
)

// Style is the look of a series or a reference. An empty field takes a
// default: a series is solid, with the next colour and marker in the order of
// [Colors] and [Markers]; a reference is black, with the next broken [Dash].
type Style struct {
	Color  Color
	Marker Marker
	Dash   Dash
	// Hollow draws the markers in outline, large enough to ring a filled one.
	Hollow bool
}

// Color is one of [Colors], or "#rrggbb".
type Color string

// Marker is one of [Markers], or [NoMarker].
type Marker string

// Dash is one of [Dashes], or [NoLine].
type Dash string

const (
	// NoMarker draws a series as a bare line.
	NoMarker Marker = "none"
	// NoLine draws a series as markers only, one at every point.
	NoLine Dash = "none"
)

// catalog is an ordered list of named things.
type catalog[Name ~string, Thing any] []struct {
	name  Name
	thing Thing
}

func (c catalog[Name, Thing]) names() []Name {
	names := make([]Name, len(c))
	for i, entry := range c {
		names[i] = entry.name
	}
	return names
}

func (c catalog[Name, Thing]) find(name Name) (thing Thing, ok bool) {
	if i := slices.Index(c.names(), name); i >= 0 {
		return c[i].thing, true
	}
	return thing, false
}

// The first three inks have CIE lightness near 25, 43 and 61, so they stay apart in
// greyscale, and each has a contrast of 3:1 or more on white. Under simulated
// protanopia, deuteranopia and tritanopia, any two inks differ by a CIE76 ΔE of
// about 19 or more.
var inks = catalog[Color, color.RGBA]{
	{"blue", rgb(0x08387c)},
	{"red", rgb(0xc22f1a)},
	{"green", rgb(0x29a58f)},
	{"orange", rgb(0xe5a000)},
	{"purple", rgb(0x935893)},
	{"sky", rgb(0x7580d6)},
	{"pink", rgb(0xd79ad6)},
	{"brown", rgb(0x472400)},
	{"black", black},
	{"grey", grey},
}

var (
	black = rgb(0x000000)
	grey  = rgb(0x606060)
	white = rgb(0xffffff)
)

func rgb(v uint32) color.RGBA {
	return color.RGBA{R: uint8(v >> 16), G: uint8(v >> 8), B: uint8(v), A: 0xff}
}

// Lengths of ink and of gap in turn, in points.
var dashPatterns = catalog[Dash, []vg.Length]{
	{"solid", nil},
	{"dashed", []vg.Length{4, 2}},
	{"dotted", []vg.Length{1, 1.4}},
	{"dashdot", []vg.Length{5, 1.5, 1, 1.5}},
	{"longdash", []vg.Length{8.5, 2.5}},
	{"dashdotdot", []vg.Length{5, 1.4, 1, 1.4, 1, 1.4}},
}

// Colors lists the palette in the order in which to use it. The colours suit
// colour-blind readers, and the first three differ in greyscale too.
func Colors() []Color { return inks.names() }

// Markers lists the markers in the order in which to use them.
func Markers() []Marker { return markerShapes.names() }

// Dashes lists the line patterns in the order in which to use them.
func Dashes() []Dash { return dashPatterns.names() }

// Valid reports whether c is one of [Colors] or has the form "#rrggbb".
func (c Color) Valid() bool {
	_, ok := c.ink()
	return ok
}

func (c Color) ink() (color.RGBA, bool) {
	digits, isHex := strings.CutPrefix(string(c), "#")
	if !isHex {
		return inks.find(c)
	}
	b, err := hex.DecodeString(digits)
	if err != nil || len(b) != 3 {
		return color.RGBA{}, false
	}
	return color.RGBA{R: b[0], G: b[1], B: b[2], A: 0xff}, true
}

func (s Style) check() error {
	switch {
	case s.Color != "" && !s.Color.Valid():
		return fmt.Errorf("unknown colour %q: use #rrggbb or one of %v", s.Color, Colors())
	case s.Marker != "" && s.Marker != NoMarker && !slices.Contains(Markers(), s.Marker):
		return fmt.Errorf("unknown marker %q: use none or one of %v", s.Marker, Markers())
	case s.Dash != "" && s.Dash != NoLine && !slices.Contains(Dashes(), s.Dash):
		return fmt.Errorf("unknown dash %q: use none or one of %v", s.Dash, Dashes())
	}
	return nil
}

// forSeries fills the empty fields for the nth series of a figure.
func (s Style) forSeries(n int) Style {
	s.Color = cmp.Or(s.Color, inks[n%len(inks)].name)
	s.Marker = cmp.Or(s.Marker, markerShapes[n%len(markerShapes)].name)
	s.Dash = cmp.Or(s.Dash, "solid")
	return s
}

// forReference fills the empty fields for the nth reference of a figure.
func (s Style) forReference(n int) Style {
	if s.Dash == "" || s.Dash == NoLine {
		broken := dashPatterns[1:]
		s.Dash = broken[n%len(broken)].name
	}
	return Style{Color: cmp.Or(s.Color, "black"), Marker: NoMarker, Dash: s.Dash}
}
