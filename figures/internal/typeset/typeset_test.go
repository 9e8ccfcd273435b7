package typeset

import (
	"slices"
	"strings"
	"testing"

	"harqlab/figures/internal/glyph"
	"harqlab/figures/internal/markup"
)

func text(t *testing.T, label string) markup.Text {
	t.Helper()
	l, err := markup.Parse(label)
	if err != nil {
		t.Fatal(err)
	}
	return l.Text
}

func TestScriptsAreSmallShiftedAndStacked(t *testing.T) {
	runs := Set(text(t, "P_{12}^{1}x"), 10).Runs
	sub, super, next := runs[1].At, runs[2].At, runs[3].At
	if sub.X != super.X || sub.Y >= 0 || super.Y <= 0 {
		t.Errorf("the subscript is at %v and the superscript at %v", sub, super)
	}
	if width := next.X - sub.X; width < 6 || width > 8 { // two digits are 10 wide at full size
		t.Errorf("the scripts are %v wide", width)
	}
}

func TestAScriptInAScriptIsSmallerStill(t *testing.T) {
	runs := Set(text(t, "$e^{x_1}$"), 10).Runs
	if x, one := runs[1], runs[2]; one.Face.Font.Size >= x.Face.Font.Size || one.At.Y >= x.At.Y || one.At.Y <= 0 || one.At.X <= x.At.X {
		t.Errorf("x is %+v and its subscript %+v", x, one)
	}
}

func TestAccentsStandOverTheirLetters(t *testing.T) {
	for _, letter := range "Px" {
		ink := glyph.Find(letter, true).Ink
		for command, char := range map[string]rune{"bar": 'ˉ', "hat": 'ˆ'} {
			line := Set(text(t, `$\`+command+" "+string(letter)+"$"), 1)
			accent := line.Runs[1]
			corner := accent.At.Add(glyph.Find(char, false).Ink.Min.Scale(accent.Face.Font.Size))
			if gap := corner.Y - ink.Max.Y; gap < 0.03 || gap > 0.15 || corner.X < 0 || corner.X > ink.Max.X/2 {
				t.Errorf("%c has ink %v, and its %s starts at %v", letter, ink, command, corner)
			}
			if line.Rules != nil || line.Ascent < corner.Y || line.Width != Set(text(t, "$"+string(letter)+"$"), 1).Width {
				t.Errorf("%c with a %s has the line %+v", letter, command, line)
			}
		}
	}
}

func TestTheFontsHaveAllThatTeXCanAskFor(t *testing.T) {
	for _, command := range markup.Commands() {
		label := `$\` + command + `{ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz019αωϵϕΓΩ}{x}$`
		if missing := Missing(text(t, label)); missing != nil {
			t.Errorf(`\%s needs %q`, command, missing)
		}
	}
}

func TestMissingCharactersAreListedOnce(t *testing.T) {
	if got, want := Missing(text(t, "εη−×≤∞→ ∈半半\u200b")), []rune("半\u200b"); !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestWrap(t *testing.T) {
	for _, c := range []struct {
		text      string
		lines     []string
		shortened bool
	}{
		{"  ", nil, false},
		{"123 456", []string{"123 456"}, false},
		{"12345 56789  12", []string{"12345", "56789  12"}, false},
		{"123456789012", []string{"1234567890", "12"}, false},
		{strings.Repeat("1", 5000), []string{"1111111111", "11111111…"}, true},
	} {
		lines, shortened := Wrap(text(t, c.text), 10, 51, 2) // a digit is 5 wide
		var got []string
		for _, line := range lines {
			got = append(got, line.Runs[0].String)
		}
		if !slices.Equal(got, c.lines) || shortened != c.shortened {
			t.Errorf("%.20q: got %q, shortened %t", c.text, got, shortened)
		}
	}
}
