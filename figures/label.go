package figures

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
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
func CheckLabel(label string) error {
	_, err := parseLabel(label)
	return err
}

// ParseLabel splits a label into spans, none of them empty and no two
// neighbours in the same style. A label that fails [CheckLabel] comes back as
// one plain span, with U+FFFD for each unprintable part.
func ParseLabel(label string) []Span {
	spans, err := parseLabel(label)
	if err == nil {
		return spans
	}
	return []Span{{Text: strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return utf8.RuneError
		}
		return r
	}, label)}}
}

func parseLabel(label string) ([]Span, error) {
	if !utf8.ValidString(label) {
		return nil, errors.New("the label is not valid UTF-8")
	}
	var p labelParser
	for rest := label; rest != ""; {
		r, size := utf8.DecodeRuneInString(rest)
		switch {
		case unicode.IsControl(r):
			return nil, fmt.Errorf("the label holds the control character %U", r)
		case strings.ContainsRune("^_@", r) && strings.HasPrefix(rest[size:], "{"):
			if err := p.enter(r); err != nil {
				return nil, err
			}
			size++
		case r == '}' && len(p.open) > 0:
			p.open = p.open[:len(p.open)-1]
		default:
			p.write(r)
		}
		rest = rest[size:]
	}
	if len(p.open) > 0 {
		return nil, fmt.Errorf(`the label opens "%c{" and does not close it with "}"`, p.open[0])
	}
	p.flush()
	return p.spans, nil
}

type labelParser struct {
	open  []rune // the signs of the open groups, outermost first
	spans []Span
	style Span // of text
	text  strings.Builder
}

func (p *labelParser) enter(sign rune) error {
	for _, outer := range p.open {
		if (outer == '@') == (sign == '@') {
			return fmt.Errorf(`the label nests "%c{" inside "%c{"`, sign, outer)
		}
	}
	p.open = append(p.open, sign)
	return nil
}

func (p *labelParser) write(r rune) {
	style := Span{Italic: slices.Contains(p.open, '@')}
	if slices.Contains(p.open, '^') {
		style.Script = Super
	} else if slices.Contains(p.open, '_') {
		style.Script = Sub
	}
	if style != p.style {
		p.flush()
		p.style = style
	}
	p.text.WriteRune(r)
}

func (p *labelParser) flush() {
	if p.text.Len() > 0 {
		p.spans = append(p.spans, Span{p.text.String(), p.style.Script, p.style.Italic})
		p.text.Reset()
	}
}
