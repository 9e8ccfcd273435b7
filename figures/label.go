package figures

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"harqlab/figures/internal/markup"
)

// Script is the position of text relative to the baseline.
type Script int

// The positions of text: on the baseline, raised and lowered.
const (
	Normal Script = iota
	Super
	Sub
)

// Span is a stretch of a label in one style.
type Span struct {
	Text   string
	Script Script
	Italic bool
}

// CheckLabel reports why a label cannot be drawn: invalid UTF-8, a control
// character, a group that is never closed, a script in a script, or italics in
// italics. The groups are ^{...}, _{...} and @{...}, each closed by the next
// free "}". Any other character, a lone ^, _, @ or brace too, is ordinary text.
// TeX between dollar signs may nest, and is never an error: see [LabelWarnings].
func CheckLabel(label string) error {
	_, err := markup.Parse(label)
	return err
}

// LabelWarnings describes each piece of TeX in a label that is not understood,
// such as an unknown command. That piece is drawn as it was typed.
func LabelWarnings(label string) (warnings []string) {
	for _, doubt := range readLabel(label).Doubts {
		warnings = append(warnings, doubt+"; it stays as typed")
	}
	return warnings
}

// ParseLabel splits a label into spans, none of them empty and no two
// neighbours in the same style. TeX becomes Unicode: an accent is a combining
// character, and a script within a script follows a ^ or _ in the text. A label
// that fails [CheckLabel] comes back as one plain span, with U+FFFD for each
// unprintable part.
func ParseLabel(label string) (spans []Span) {
	var text strings.Builder
	var style Span
	flush := func() {
		if text.Len() > 0 {
			spans = append(spans, Span{text.String(), style.Script, style.Italic})
			text.Reset()
		}
	}
	previous := ""
	for _, c := range readLabel(label).Text {
		next := Span{Italic: c.Italic}
		if c.Script != "" {
			next.Script = scripts[c.Script[0]]
		}
		if next != style {
			flush()
			style = next
		}
		if len(c.Script) > 1 && !strings.HasPrefix(previous, c.Script) {
			text.WriteByte(c.Script[len(c.Script)-1])
		}
		text.WriteRune(c.Rune)
		previous = c.Script
	}
	flush()
	return spans
}

var scripts = map[byte]Script{'^': Super, '_': Sub}

// readLabel reads a label, or takes it for plain text if it is malformed.
func readLabel(label string) markup.Label {
	l, err := markup.Parse(label)
	if err != nil {
		for _, r := range label {
			if unicode.IsControl(r) {
				r = utf8.RuneError
			}
			l.Text = append(l.Text, markup.Char{Rune: r})
		}
	}
	return l
}

// plainText drops the markup of a label.
func plainText(label string) string { return readLabel(label).Text.String() }
