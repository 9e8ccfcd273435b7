package figures

import (
	"slices"
	"strings"
	"testing"
	"unicode"
	"unicode/utf8"
)

var goodLabels = map[string][]Span{
	"":                  nil,
	"^{}":               nil,
	"10^{−4}":           {{Text: "10"}, {Text: "−4", Script: Super}},
	"@{T}_{0}":          {{Text: "T", Italic: true}, {Text: "0", Script: Sub}},
	"p_{out,@{L}}":      {{Text: "p"}, {Text: "out,", Script: Sub}, {Text: "L", Script: Sub, Italic: true}},
	"@{x^{n}}":          {{Text: "x", Italic: true}, {Text: "n", Script: Super, Italic: true}},
	"@{a}@{b}":          {{Text: "ab", Italic: true}},
	`a_b^c $<&\ @ {x}}`: {{Text: `a_b^c $<&\ @ {x}}`}},
	`$P_{\rm out}$`:     {{Text: "P", Italic: true}, {Text: "out", Script: Sub}},
	`$2^{1_0}$`:         {{Text: "2"}, {Text: "1_0", Script: Super}},
	"{x_{1}":            {{Text: "{x"}, {Text: "1", Script: Sub}},
}

var badLabels = map[string]string{
	"a\nb":      "U+000A",
	"\beta":     "U+0008",
	"\xff":      "UTF-8",
	"x^{2":      `opens "^{"`,
	"x_{@{a}":   `opens "_{"`,
	"x^{a_{b}}": `nests "_{" inside "^{"`,
	"@{a@{b}}":  `nests "@{" inside "@{"`,
}

func TestParseLabel(t *testing.T) {
	for label, want := range goodLabels {
		if got, err := ParseLabel(label), CheckLabel(label); err != nil || !slices.Equal(got, want) {
			t.Errorf("%q: got %v, %v, want %v", label, got, err, want)
		}
	}
}

func TestCheckLabelNamesTheFault(t *testing.T) {
	for label, want := range badLabels {
		if err := CheckLabel(label); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", label, err, want)
		}
	}
}

func FuzzParseLabel(f *testing.F) {
	for label := range goodLabels {
		f.Add(label)
	}
	for label := range badLabels {
		f.Add(label)
	}
	withoutSigns := strings.NewReplacer("^", "", "_", "", "@", "", "{", "", "}", "").Replace
	f.Fuzz(func(t *testing.T, label string) {
		spans := ParseLabel(label)
		for i, s := range spans {
			if s.Text == "" || !utf8.ValidString(s.Text) || strings.ContainsFunc(s.Text, unicode.IsControl) {
				t.Errorf("span %q cannot be printed", s.Text)
			}
			if i > 0 && s.Script == spans[i-1].Script && s.Italic == spans[i-1].Italic {
				t.Errorf("neighbours share a style: %v", spans)
			}
		}
		if CheckLabel(label) == nil && !strings.ContainsAny(label, `$\`) && withoutSigns(plainText(label)) != withoutSigns(label) {
			t.Errorf("text was lost: %v", spans)
		}
	})
}
