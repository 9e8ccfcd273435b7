package typeset

import (
	"slices"
	"strings"
	"testing"
)

func text(s string, level Level) (t Text) {
	for _, r := range s {
		t = append(t, Char{Rune: r, Level: level})
	}
	return t
}

func TestScriptsAreSmallShiftedAndStacked(t *testing.T) {
	line := slices.Concat(text("P", Baseline), text("12", Lowered), text("1", Raised), text("x", Baseline)).Set(10)
	sub, super, next := line.Glyphs[1].At, line.Glyphs[3].At, line.Glyphs[4].At
	if sub.X != super.X || sub.Y >= 0 || super.Y <= 0 {
		t.Errorf("the subscript is at %v and the superscript at %v", sub, super)
	}
	if width := next.X - sub.X; width < 6 || width > 8 { // two digits are 10 wide at full size
		t.Errorf("the scripts are %v wide", width)
	}
}

func TestMissingCharactersAreBoxes(t *testing.T) {
	line := text("εηρκθ−×≤∞→ ⁻∈⁻\u200b", Baseline)
	if got, want := line.Missing(), []rune("⁻∈\u200b"); !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	for i, g := range line.Set(8).Glyphs {
		if blank := len(g.Outline) == 0; blank != (line[i].Rune == ' ') {
			t.Errorf("%q: blank is %t", line[i].Rune, blank)
		}
	}
}

func TestWrap(t *testing.T) {
	for _, c := range []struct {
		text      string
		lengths   []int
		shortened bool
	}{
		{"  ", nil, false},
		{"123 456", []int{7}, false},
		{"12345 56789  12", []int{5, 9}, false},
		{"123456789012", []int{10, 2}, false},
		{strings.Repeat("1", 5000), []int{10, 9}, true},
	} {
		lines, shortened := text(c.text, Baseline).Wrap(10, 51, 2) // a digit is 5 wide
		var lengths []int
		for _, line := range lines {
			lengths = append(lengths, len(line.Glyphs))
		}
		if !slices.Equal(lengths, c.lengths) || shortened != c.shortened {
			t.Errorf("%.20q: got lines of %v, shortened %t", c.text, lengths, shortened)
		}
	}
}
