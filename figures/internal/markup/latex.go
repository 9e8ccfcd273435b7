package markup

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Preamble defines the commands that [Label.LaTeX] may use beyond those of
// LaTeX and amssymb. \harqchar sets a character if LaTeX knows it, and otherwise
// warns and sets a box, as the other formats do.
const Preamble = `\providecommand{\text}[1]{\mbox{#1}}%
\providecommand{\boldsymbol}[1]{\mbox{\boldmath$#1$}}%
\protected\def\harqchar#1#2{\ifdefined\Umathchar#2\else\ifcsname u8:\detokenize{#2}\endcsname#2\else
  \PackageWarning{harqlab}{pdfLaTeX has no character U+#1}\fbox{?}\fi\fi}%
`

// LaTeX returns the label as LaTeX source in which every character of its text
// stays text. Italic symbols and scripts become mathematics, so that they match
// those of the paper around them.
func (l Label) LaTeX() string {
	var w latexWriter
	at := 0
	for _, f := range l.formulas {
		w.text(l.Text[at:f.from])
		w.put(false, "")
		w.put(true, f.tex)
		w.put(false, "")
		at = f.to
	}
	w.text(l.Text[at:])
	w.put(false, "")
	return w.out.String()
}

// latexWriter writes LaTeX, and the dollar signs between text and mathematics.
type latexWriter struct {
	out    strings.Builder
	inMath bool
	// scripts holds the signs of the scripts that the last atom has.
	scripts string
}

func (w *latexWriter) put(math bool, tex string) {
	if math && tex == "" {
		return
	}
	if math != w.inMath {
		w.out.WriteByte('$')
	}
	w.out.WriteString(tex)
	w.inMath, w.scripts = math, ""
}

func (w *latexWriter) text(t Text) {
	// An italic run of more letters than this is a word, not a product of symbols.
	const longestSymbol = 2
	for len(t) > 0 {
		first := t[0]
		run := t.while(func(c Char) bool {
			return c.Script == first.Script && c.Italic == first.Italic || first.Script != "" && strings.HasPrefix(c.Script, first.Script[:1])
		})
		switch t = t[len(run):]; {
		case first.Script != "":
			sign, had := first.Script[:1], w.scripts
			if strings.Contains(had, sign) {
				w.put(true, "{}")
				had = ""
			}
			w.put(true, sign+"{"+run.mathTeX()+"}")
			w.scripts = had + sign
		case first.Italic && len(run) <= longestSymbol:
			w.put(true, run.mathTeX())
		case first.Italic:
			w.put(false, `\textit{`+run.textTeX()+"}")
		default:
			w.put(false, run.textTeX())
		}
	}
}

// while returns the longest start of t whose characters all pass a test.
func (t Text) while(passes func(Char) bool) Text {
	n := 0
	for n < len(t) && passes(t[n]) {
		n++
	}
	return t[:n]
}

func (t Text) textTeX() string {
	var tex strings.Builder
	for i, c := range t {
		if i > 0 && c.Rune == t[i-1].Rune && strings.ContainsRune("-',", c.Rune) {
			tex.WriteString("{}") // or the two would form a ligature
		}
		tex.WriteString(textTeX(c.Rune))
	}
	return tex.String()
}

// mathTeX writes t on one level of a formula.
func (t Text) mathTeX() string {
	var tex strings.Builder
	for len(t) > 0 {
		word := t.while(func(c Char) bool { return isLatin(c.Rune) && !c.Italic })
		if len(word) > 0 {
			tex.WriteString(`\mathrm{` + word.String() + "}")
		} else {
			tex.WriteString(mathTeX(t[0].Rune))
		}
		t = t[max(1, len(word)):]
	}
	return tex.String()
}

// inMath and inText hold the characters that LaTeX would not set as themselves.
var (
	inMath = map[rune]string{
		'%': `\%`, '&': `\&`, '$': `\$`, '#': `\#`, '_': `\_`, ' ': `\ `, '−': "-", '·': `\cdot `, 'µ': `\mu `, '°': `{}^{\circ}{}`,
	}
	inText = map[rune]string{
		'%': `\%`, '&': `\&`, '$': `\ensuremath{\$}`, '#': `\#`, '_': `\_`, '^': `\textasciicircum{}`, '~': `\textasciitilde{}`,
		'`': `\textasciigrave{}`, '"': `\texttt{\char34}`,
	}
)

// mathTeX returns the source of a character in mathematics.
func mathTeX(r rune) string {
	switch {
	case inMath[r] != "":
		return inMath[r]
	case r < utf8.RuneSelf && !strings.ContainsRune("\\{}^~`\"'", r):
		return string(r)
	case commandOf[r] != "":
		return `\` + commandOf[r] + " "
	}
	return `\text{` + textTeX(r) + "}"
}

// textTeX returns the source of a character in text.
func textTeX(r rune) string {
	switch {
	case inText[r] != "":
		return inText[r]
	case commandOf[r] != "" || inMath[r] != "" && r > unicode.MaxASCII:
		return `\ensuremath{` + strings.TrimSpace(mathTeX(r)) + "}"
	case r <= unicode.MaxASCII:
		return string(r)
	}
	for _, script := range [...][3]string{{"^", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻", "0123456789+-"}, {"_", "₀₁₂₃₄₅₆₇₈₉₊₋", "0123456789+-"}} {
		if before, _, found := strings.Cut(script[1], string(r)); found {
			return fmt.Sprintf(`\ensuremath{%s{%c}}`, script[0], script[2][utf8.RuneCountInString(before)])
		}
	}
	return fmt.Sprintf(`\harqchar{%04X}{%c}`, r, r)
}
