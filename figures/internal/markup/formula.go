package markup

import (
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"
)

// maxDepth bounds the nesting of groups, and with it the parser's recursion.
const maxDepth = 20

// atom is a piece of a formula: what to draw, and the TeX that gives the same.
// That TeX is written anew from what was understood, so it always compiles and
// can hold no other command.
type atom struct {
	text  Text
	tex   string
	class class
}

// style is what a piece of a formula inherits.
type style struct {
	alphabet alphabet
	script   string
	depth    int
}

// formulaParser reads TeX by recursive descent. After a fault it has nothing
// left to read, so every loop ends.
type formulaParser struct {
	rest string
	err  error
}

// parseFormula reads the TeX between two dollar signs, which stands in a script.
func parseFormula(tex, script string) (atom, error) {
	p := formulaParser{rest: tex}
	whole := p.list(style{script: script})
	if p.rest != "" {
		p.fail(fmt.Errorf("nothing opens the %s", p.token()))
	}
	return whole, p.err
}

func (p *formulaParser) fail(err error) {
	if p.rest = ""; p.err == nil {
		p.err = err
	}
}

// token returns the next command or character, without reading it.
func (p *formulaParser) token() string {
	p.rest = strings.TrimLeft(p.rest, " ")
	start := 0
	if strings.HasPrefix(p.rest, `\`) {
		if name := commandName(p.rest[1:]); name != "" {
			return p.rest[:1+len(name)]
		}
		start = 1
	}
	_, size := utf8.DecodeRuneInString(p.rest[start:])
	return p.rest[:start+size]
}

// take reads the next token.
func (p *formulaParser) take() string {
	token := p.token()
	p.rest = p.rest[len(token):]
	return token
}

// atEnd reports whether the list of atoms being read is over.
func (p *formulaParser) atEnd() bool {
	token := p.token()
	return token == "" || token == "}" || token == `\right`
}

// list reads atoms up to the end of their group, and spaces them.
func (p *formulaParser) list(s style) (all atom) {
	previous := opening
	for !p.atEnd() {
		a := p.withScripts(s)
		if a.class == binary && (previous != ordinary && previous != closing || p.atEnd()) {
			a.class = ordinary // a sign, as in −3
		}
		if s.script == "" && len(all.text) > 0 && len(a.text) > 0 && spaced(previous, a.class) && !all.text.endsBlank() {
			all.text = append(all.text, Char{Rune: ' '})
		}
		all.text, all.tex = append(all.text, a.text...), all.tex+a.tex
		if a.class != blank {
			previous = a.class
		}
	}
	return all
}

func (t Text) endsBlank() bool { return t[len(t)-1].Rune == ' ' }

// spaced reports whether a space stands between atoms of two classes.
func spaced(left, right class) bool {
	switch {
	case right == blank || right == punctuation || right == closing || left == opening:
		return false
	case left == relation || right == relation:
		return left != right
	case left == function:
		return right != opening
	}
	return left == binary || right == binary || left == punctuation || right == function
}

// withScripts reads an atom with its primes, superscript and subscript.
func (p *formulaParser) withScripts(s style) atom {
	a := atom{tex: "{}"}
	if token := p.token(); token != "^" && token != "_" && token != "'" {
		a = p.atom(s)
	}
	scripts, primes := map[string]string{}, ""
	for {
		switch sign := p.token(); sign {
		case "'":
			p.take()
			a.text, primes = append(a.text, Char{Rune: '′', Script: s.script}), primes+`\prime `
		case "^", "_":
			p.take()
			if _, twice := scripts[sign]; twice {
				p.fail(fmt.Errorf("a second %s needs braces", sign))
			}
			inner := s
			inner.script += sign
			script := p.argument(sign, inner)
			if raised, ok := raisedAlready[script.text.String()]; ok && sign == "^" {
				script.text = Text{{Rune: raised, Script: s.script}}
			}
			a.text, scripts[sign] = append(a.text, script.text...), script.tex
		case `\limits`, `\nolimits`:
			p.take()
		default:
			if a.class == blank && primes+scripts["^"]+scripts["_"] != "" {
				a.tex += "{}"
			}
			a.tex += scriptTeX("_", scripts["_"]) + scriptTeX("^", primes+scripts["^"])
			return a
		}
	}
}

// raisedAlready holds the superscripts that have a character of their own.
var raisedAlready = map[string]rune{"′": '′', "′′": '″', "∘": '°'}

func scriptTeX(sign, tex string) string {
	if tex == "" {
		return ""
	}
	return sign + "{" + tex + "}"
}

// argument reads the one token or group that a command or a script sign takes.
// Its TeX has no braces around it.
func (p *formulaParser) argument(of string, s style) atom {
	if token := p.token(); p.atEnd() || token == "^" || token == "_" {
		p.fail(fmt.Errorf("%s lacks its argument", of))
		return atom{}
	}
	grouped := p.token() == "{"
	a := p.atom(s)
	if grouped && p.err == nil {
		a.tex = a.tex[1 : len(a.tex)-1]
	}
	return a
}

// atom reads a character, a command with its arguments, or a group.
func (p *formulaParser) atom(s style) atom {
	if s.depth++; s.depth > maxDepth {
		p.fail(errors.New("the groups nest too deeply"))
		return atom{}
	}
	switch token := p.take(); {
	case token == "{":
		group := p.list(s)
		if p.take() != "}" {
			p.fail(errors.New("nothing closes the {"))
		}
		return atom{text: group.text, tex: "{" + group.tex + "}"}
	case token == "@" && p.token() == "{":
		p.fail(errors.New("@{ is not TeX"))
		return atom{}
	case token == "~":
		return p.command(" ", s)
	case strings.HasPrefix(token, `\`):
		return p.command(token[1:], s)
	default:
		r, _ := utf8.DecodeRuneInString(token)
		if typeset, ok := typesetAs[r]; ok {
			r = typeset
		}
		return s.symbol(symbol{r, classOf(r)})
	}
}

// typesetAs holds the keyboard's stand-ins for mathematical signs.
var typesetAs = map[rune]rune{'-': '−', '*': '∗'}

func (s style) symbol(sym symbol) atom {
	return atom{Text{s.alphabet.char(sym.char, s.script)}, mathTeX(sym.char), sym.class}
}
