package markup

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// command reads the arguments of the command with a name, and returns what it gives.
func (p *formulaParser) command(name string, s style) atom {
	call := `\` + name
	if sym, ok := symbols[name]; ok {
		return s.symbol(sym)
	}
	if space, ok := spaces[name]; ok {
		return atom{s.upright(space), call + " ", blank}
	}
	if accent, ok := accents[name]; ok {
		a := p.argument(call, s)
		return atom{text: a.text.accented(accent, s.script), tex: call + "{" + a.tex + "}"}
	}
	switch {
	case len(name) == 1 && strings.Contains(escapable+"{}", name):
		return s.symbol(symbol{rune(name[0]), classOf(rune(name[0]))})
	case name == "|":
		return s.symbol(symbols["Vert"])
	case slices.Contains(functions, name):
		return atom{s.upright(name), call + " ", function}
	case slices.Contains(ignored, name):
		return atom{class: blank}
	case alphabets[name] != "":
		s.alphabet = alphabets[name]
		a := p.argument(call, s).in(s.alphabet)
		if name == "operatorname" {
			a.tex, a.class = `\mathop{`+a.tex+`}\nolimits `, function
		}
		return a
	case declarations[name] != "":
		s.alphabet = declarations[name]
		return p.list(s).in(s.alphabet)
	case texts[name] != "":
		s.alphabet = texts[name]
		return p.text(call, s)
	case name == "frac" || name == "dfrac" || name == "tfrac":
		above, below := p.argument(call, s), p.argument(call, s)
		text := slices.Concat(s.bracketed(above.text, true), s.upright("/"), s.bracketed(below.text, false))
		if next := p.token(); !p.atEnd() && startsFactor(next) {
			text = slices.Concat(s.upright("("), text, s.upright(")"))
		}
		return atom{text: text, tex: `\frac{` + above.tex + "}{" + below.tex + "}"}
	case name == "sqrt":
		if p.token() == "[" {
			p.fail(errors.New(`\sqrt[...] is not supported; write a power`))
		}
		a := p.argument(call, s)
		return atom{text: append(s.upright("√"), s.bracketed(a.text, false)...), tex: `\sqrt{` + a.tex + "}"}
	case name == "left":
		return p.fenced(s)
	}
	p.fail(fmt.Errorf("unknown command %s", call))
	return atom{}
}

func (a atom) in(letters alphabet) atom {
	return atom{text: a.text, tex: `\` + string(letters) + "{" + a.tex + "}"}
}

func (s style) upright(text string) (t Text) {
	for _, r := range text {
		t = append(t, Char{Rune: r, Script: s.script})
	}
	return t
}

// accented puts an accent on the characters of t that stand in a script. A line
// covers them all, and any other accent stands on the middle one.
func (t Text) accented(accent rune, script string) (out Text) {
	var letters []int
	for i, c := range t {
		if c.Script == script && !unicode.IsMark(c.Rune) {
			letters = append(letters, i)
		}
	}
	if accent == Bar && len(letters) > 1 {
		accent = Overline
	}
	if accent != Overline && len(letters) > 1 {
		letters = letters[(len(letters)-1)/2:][:1]
	}
	for i, c := range t {
		if out = append(out, c); slices.Contains(letters, i) {
			out = append(out, Char{accent, c.Italic, script})
		}
	}
	return out
}

// bracketed puts t in brackets unless it reads as one factor: a number, an
// upright word or one letter, with any scripts. Above a fraction's stroke, a
// product of those needs none either.
func (s style) bracketed(t Text, product bool) Text {
	var base Text
	for _, c := range t {
		if c.Script == s.script && !unicode.IsMark(c.Rune) {
			base = append(base, c)
		}
	}
	all := func(is func(Char) bool) bool { return !slices.ContainsFunc(base, func(c Char) bool { return !is(c) }) }
	digit := func(c Char) bool { return unicode.IsDigit(c.Rune) || c.Rune == '.' }
	if len(base) <= 1 || all(digit) || all(func(c Char) bool { return unicode.IsLetter(c.Rune) && !c.Italic }) ||
		product && all(func(c Char) bool { return digit(c) || unicode.IsLetter(c.Rune) }) {
		return t
	}
	return slices.Concat(s.upright("("), t, s.upright(")"))
}

// startsFactor reports whether a token after a fraction would, on one line,
// seem to belong to its denominator.
func startsFactor(token string) bool {
	r, _ := utf8.DecodeRuneInString(token)
	kind := classOf(r)
	if name, isCall := strings.CutPrefix(token, `\`); isCall {
		kind = symbols[name].class
	}
	return kind == ordinary || kind == opening || kind == function
}

// fenced reads from after \left to the bracket after \right.
func (p *formulaParser) fenced(s style) atom {
	bracket := func(after string) atom {
		if p.token() == "." {
			return atom{tex: p.take()}
		}
		a := p.argument(after, s)
		if len(a.text) != 1 || !strings.ContainsRune("()[]{}|‖⟨⟩⌊⌋⌈⌉/", a.text[0].Rune) {
			p.fail(fmt.Errorf("%s lacks its bracket", after))
			return atom{}
		}
		a.tex = mathTeX(a.text[0].Rune)
		return a
	}
	left, inner := bracket(`\left`), p.list(s)
	if p.take() != `\right` {
		p.fail(errors.New(`\left lacks its \right`))
	}
	right := bracket(`\right`)
	return atom{text: slices.Concat(left.text, inner.text, right.text), tex: `\left` + left.tex + inner.tex + `\right` + right.tex}
}

// text reads an argument that is ordinary text, in which spaces count.
func (p *formulaParser) text(call string, s style) atom {
	if p.take() != "{" {
		p.fail(fmt.Errorf("%s lacks its argument in braces", call))
	}
	var a atom
	for open := 1; p.err == nil; {
		r, size := utf8.DecodeRuneInString(p.rest)
		switch {
		case size == 0:
			p.fail(errors.New("nothing closes the {"))
			continue
		case r == '\\' && len(p.rest) > 1 && strings.ContainsRune(escapable+"{} ", rune(p.rest[1])):
			r, size = rune(p.rest[1]), 2
		case r == '~' || strings.HasPrefix(p.rest, `\,`):
			r, size = ' ', len(p.token())
		case r == '\\':
			p.fail(fmt.Errorf("%s cannot stand within %s", p.token(), call))
			continue
		case r == '{':
			open, p.rest = open+1, p.rest[1:]
			continue
		case r == '}':
			if open, p.rest = open-1, p.rest[1:]; open == 0 {
				return atom{text: a.text, tex: call + "{" + a.tex + "}"}
			}
			continue
		}
		a.text, a.tex, p.rest = append(a.text, s.alphabet.char(r, s.script)), a.tex+textTeX(r), p.rest[size:]
	}
	return atom{}
}
