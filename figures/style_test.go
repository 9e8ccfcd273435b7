package figures

import (
	"image/color"
	"math"
	"testing"
)

// luminance is the relative luminance of an sRGB colour.
func luminance(c color.Color) float64 {
	linear := func(v uint32) float64 {
		if x := float64(v) / 0xffff; x > 0.04045 {
			return math.Pow((x+0.055)/1.055, 2.4)
		}
		return float64(v) / 0xffff / 12.92
	}
	r, g, b, _ := c.RGBA()
	return 0.2126*linear(r) + 0.7152*linear(g) + 0.0722*linear(b)
}

// lightness is CIE L*, for all but the darkest colours.
func lightness(c color.Color) float64 { return 116*math.Cbrt(luminance(c)) - 16 }

func TestFirstColorsSurviveGreyscale(t *testing.T) {
	for i, ink := range inks[:3] {
		if contrast := 1.05 / (luminance(ink.thing) + 0.05); contrast < 3 {
			t.Errorf("%s has contrast %.2f on white", ink.name, contrast)
		}
		if i > 0 && lightness(ink.thing)-lightness(inks[i-1].thing) < 15 {
			t.Errorf("%s is too like %s in greyscale", ink.name, inks[i-1].name)
		}
	}
}

func TestColorMapRisesEvenlyInLightness(t *testing.T) {
	shades := heatPalette()[firstShade:]
	darkest, lightest := lightness(shades[0]), lightness(shades[len(shades)-1])
	if lightest-darkest < 70 {
		t.Errorf("lightness runs only from %.0f to %.0f", darkest, lightest)
	}
	for i, want := range span(darkest, lightest, len(shades)) {
		if got := lightness(shades[i]); math.Abs(got-want) > 0.5 {
			t.Errorf("shade %d has lightness %.2f, want %.2f", i, got, want)
		}
	}
}

func TestColorValid(t *testing.T) {
	for c, want := range map[Color]bool{
		"blue": true, "grey": true, "#00aaFF": true,
		"": false, "Blue": false, "#abc": false, "#00aaf": false, "#00aagg": false, "00aaff": false,
	} {
		if c.Valid() != want {
			t.Errorf("Valid(%q) = %t", c, !want)
		}
	}
}

func TestEveryStyleDrawsDifferently(t *testing.T) {
	styles := []Style{{Marker: NoMarker}, {Dash: NoLine}, {Hollow: true}}
	for _, c := range Colors()[1:] {
		styles = append(styles, Style{Color: c})
	}
	for _, m := range Markers()[1:] {
		styles = append(styles, Style{Marker: m})
	}
	for _, d := range Dashes() {
		styles = append(styles, Style{Dash: d})
	}
	seen := map[string]Style{}
	for _, style := range styles {
		file := string(mustRender(t, single(Panel{Series: []Series{sampled("", style, span(0, 1, 3), math.Exp)}}), SVG))
		if other, ok := seen[file]; ok {
			t.Errorf("%v looks like %v", style, other)
		}
		seen[file] = style
	}
}
