// Package markup reads labels. A label is text in which ^{...} is a superscript,
// _{...} a subscript, @{...} italic, and $...$ mathematics in the notation of TeX.
package markup

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Char is a character in a style. An accent is a combining character, such as
// [Bar], that follows its letter.
type Char struct {
	Rune   rune
	Italic bool
	// Script lists the scripts that the character is in, outermost first: "" on
	// the baseline, "^" in a superscript, "^_" in a subscript within that.
	Script string
}

// Text is a string of characters.
type Text []Char

// String returns the characters without their styles.
func (t Text) String() string {
	var s strings.Builder
	for _, c := range t {
		s.WriteRune(c.Rune)
	}
	return s.String()
}

// Label is a label that has been read.
type Label struct {
	Text Text
	// Doubts describes each piece of TeX that was not understood, and so stands
	// in Text as it was typed.
	Doubts []string
	// formulas are the stretches of Text that were written in TeX.
	formulas []formula
}

// formula is Text[from:to] of a label, with its TeX in a spelling that LaTeX accepts.
type formula struct {
	from, to int
	tex      string
}

// Parse reads a label. It fails on invalid UTF-8, a control character, a group
// that is never closed, and, outside TeX, a script in a script or italics in
// italics. Faulty TeX is no error, since dollars and backslashes may be mere text.
// Only in a label that has a formula does an escaped sign lose its backslash.
func Parse(label string) (Label, error) {
	if !utf8.ValidString(label) {
		return Label{}, errors.New("the label is not valid UTF-8")
	}
	for _, r := range label {
		if unicode.IsControl(r) {
			return Label{}, fmt.Errorf("the label holds the control character %U", r)
		}
	}
	p := parser{source: label, readsTeX: true}
	err := p.run()
	if err == nil && (p.hasFormula || p.escape == "") {
		return p.Label, nil
	}
	// After an error, a brace between dollars may have been meant to close a group outside them.
	if literal := (parser{source: label}); literal.run() == nil {
		switch {
		case err != nil:
		case p.Doubts != nil:
			literal.Doubts = p.Doubts
		default:
			literal.Doubts = []string{p.escape + " needs no backslash in a text without a formula"}
		}
		return literal.Label, nil
	}
	if len(p.Doubts) > 0 {
		err = errors.New(p.Doubts[0])
	}
	return Label{}, err
}

type parser struct {
	Label
	source   string
	readsTeX bool
	open     []byte // the signs of the open groups, outermost first
	// faultyTo is the end of the last formula that could not be read. Up to
	// there, the source is text.
	faultyTo   int
	hasFormula bool
	escape     string // the first escaped sign outside a formula, such as `\%`
}

func (p *parser) run() error {
	for at := 0; at < len(p.source); {
		if next := p.readTeX(at); next > at {
			at = next
			continue
		}
		r, size := utf8.DecodeRuneInString(p.source[at:])
		at += size
		switch {
		case strings.ContainsRune("^_@", r) && strings.HasPrefix(p.source[at:], "{"):
			if err := p.enter(byte(r)); err != nil {
				return err
			}
			at++
		case r == '}' && len(p.open) > 0:
			p.open = p.open[:len(p.open)-1]
		default:
			p.write(r)
		}
	}
	if len(p.open) > 0 {
		return fmt.Errorf(`the label opens "%c{" and does not close it with "}"`, p.open[0])
	}
	return nil
}

func (p *parser) enter(sign byte) error {
	for _, outer := range p.open {
		if (outer == '@') == (sign == '@') {
			return fmt.Errorf(`the label nests "%c{" inside "%c{"`, sign, outer)
		}
	}
	p.open = append(p.open, sign)
	return nil
}

func (p *parser) script() string { return strings.ReplaceAll(string(p.open), "@", "") }

func (p *parser) write(r rune) {
	p.Text = append(p.Text, Char{r, slices.Contains(p.open, '@'), p.script()})
}

// readTeX reads a formula or an escaped sign that starts at an offset, and
// returns the offset after it. If there is none, it returns the same offset.
func (p *parser) readTeX(at int) int {
	rest := p.source[at:]
	if !p.readsTeX || at < p.faultyTo || (rest[0] != '$' && rest[0] != '\\') {
		return at
	}
	body, length := delimited(p.source[:at], rest)
	switch {
	case length > 0:
		f, err := parseFormula(body, p.script())
		if err != nil {
			p.Doubts, p.faultyTo = append(p.Doubts, fmt.Sprintf("%v in %s", err, rest[:length])), at+length
			return at
		}
		if len(p.open) == 0 {
			p.formulas = append(p.formulas, formula{len(p.Text), len(p.Text) + len(f.text), f.tex})
		}
		p.Text, p.hasFormula = append(p.Text, f.text...), true
		return at + length
	case len(rest) > 1 && rest[0] == '\\' && strings.ContainsRune(escapable, rune(rest[1])):
		p.write(rune(rest[1]))
		p.escape = cmp.Or(p.escape, rest[:2])
		return at + 2
	case rest[0] == '\\' && isCommand(commandName(rest[1:])):
		p.Doubts = append(p.Doubts, fmt.Sprintf(`\%s is not between a pair of dollar signs`, commandName(rest[1:])))
	}
	return at
}
