package spec

import (
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"harqlab/figures"
	"harqlab/internal/study/metric"
	"harqlab/internal/study/param"
	"harqlab/internal/study/plan"
	"harqlab/internal/text/suggest"
	"harqlab/internal/text/textfile"
)

// The readers in this file take the name of the key for their messages. Given
// nil, the node of an absent key, they return a zero value and report nothing.

var kindNames = map[kind]string{scalar: "a single value", list: "a list", mapping: "keys with values"}

// is reports whether a node is there and of one kind.
func (p *problems) is(k kind, name string, n *node) bool {
	switch {
	case n == nil || n.kind == spoilt:
	case n.kind == k:
		return true
	case n.kind == empty:
		p.fail(n, "%s has no value (a # starts a comment unless it is in quotes)", name)
	default:
		p.fail(n, "%s takes %s, not %s", name, kindNames[k], kindNames[n.kind])
	}
	return false
}

// fields returns the values of a mapping by key, and reports keys that are
// unknown or missing.
func (p *problems) fields(o *object, n *node) map[string]*node {
	found := map[string]*node{}
	if !p.is(mapping, o.name, n) {
		return found
	}
	names := o.names()
	for _, e := range n.entries {
		switch {
		case slices.Contains(names, e.key.text):
			found[e.key.text] = e.value
		case o.extensible && strings.HasPrefix(e.key.text, "x-"):
		case o.parametersUnder != "" && isParameter(e.key.text):
			p.fail(e.key, "%s is a parameter; put it under %s", e.key.text, o.parametersUnder)
		default:
			p.add(e.key.at, suggest.Unknown("key", e.key.text, names))
		}
	}
	for _, k := range o.keys {
		if k.required && found[k.name] == nil {
			p.fail(n, "%s needs the key %s", o.name, k.name)
		}
	}
	return found
}

func isParameter(name string) bool {
	_, err := param.LookupKey(name)
	return err == nil
}

// items returns the entries of a list that is neither empty nor too long.
func (p *problems) items(name string, n *node, limit int) []*node {
	switch items := n.each(); {
	case n == nil:
	case len(items) == 0:
		p.fail(n, "%s is an empty list", name)
	case len(items) > limit:
		p.fail(n, "%s has %d entries, above the limit of %d", name, len(items), limit)
	default:
		return items
	}
	return nil
}

// text reads a label or a sentence. Line breaks and tabs count as spaces.
func (p *problems) text(name string, n *node, limit int) string {
	if !p.is(scalar, name, n) {
		return ""
	}
	p.checkTeX(name, n)
	words := strings.FieldsFunc(n.text, func(r rune) bool { return r == ' ' || r == '\n' || r == '\t' })
	n.text, n.prose = strings.Join(words, " "), true
	switch err := figures.CheckLabel(n.text); {
	case n.text == "":
		p.fail(n, "%s is empty", name)
	case utf8.RuneCountInString(n.text) > limit:
		p.fail(n, "%s is longer than the limit of %d characters", name, limit)
	case strings.ContainsFunc(n.text, isControl):
		p.fail(n, "%s has a control character; put text with a backslash in single quotes", name)
	case err != nil:
		p.fail(n, "%s: %v", name, err)
	default:
		return n.text
	}
	return ""
}

func (p *problems) texts(name string, n *node) []string {
	var texts []string
	for _, item := range p.items(name, n, maxEntries) {
		texts = append(texts, p.text(name, item, maxTextLength))
	}
	return texts
}

// verbatim reads a name that must not be tidied, such as a path.
func (p *problems) verbatim(name string, n *node) string {
	if !p.is(scalar, name, n) {
		return ""
	}
	n.prose = true
	if strings.TrimSpace(n.text) == "" {
		p.fail(n, "%s is empty", name)
		return ""
	}
	return n.text
}

func (p *problems) verbatims(name string, n *node) []string {
	var texts []string
	for _, item := range p.items(name, n, maxEntries) {
		texts = append(texts, p.verbatim(name, item))
	}
	return texts
}

var looksOctal = regexp.MustCompile(`^[-+]?0\d+$`)

// unambiguous reports whether a node is a scalar that every YAML reader would
// take for the same number.
func (p *problems) unambiguous(name string, n *node) bool {
	if !p.is(scalar, name, n) {
		return false
	}
	if n.plain && looksOctal.MatchString(n.text) {
		p.fail(n, "%s: %s could be octal; drop the leading zero", name, n.text)
		return false
	}
	return true
}

func (p *problems) number(name string, n *node) (x float64, ok bool) {
	return p.numberBy(textfile.ParseNumber, name, n)
}

func (p *problems) numberBy(parse func(string) (float64, error), name string, n *node) (x float64, ok bool) {
	if !p.unambiguous(name, n) {
		return 0, false
	}
	x, err := parse(n.text)
	if err != nil {
		p.fail(n, "%s: %v", name, err)
		return 0, false
	}
	n.text = param.Format(x)
	return x, true
}

func (p *problems) optionalNumber(name string, n *node) *float64 {
	if x, ok := p.number(name, n); ok {
		return &x
	}
	return nil
}

// wholeNumber reads a whole number from 1 to limit, or returns 0.
func (p *problems) wholeNumber(name string, n *node, limit int) int {
	domain := param.Parameter{Quantity: param.Quantity{Whole: true}, Min: 1, Max: float64(limit)}
	x, _ := p.numberBy(domain.ParseNumber, name, n)
	return int(x)
}

func (p *problems) choice(name string, n *node, choices []param.Choice) string {
	if !p.is(scalar, name, n) {
		return ""
	}
	word, err := param.Choose(n.text, choices)
	if err != nil {
		p.fail(n, "%s: %v", name, err)
	}
	n.text = word
	return word
}

var truths = []param.Choice{{Name: "true", Aliases: []string{"yes"}}, {Name: "false", Aliases: []string{"no"}}}

func (p *problems) flag(name string, n *node) bool { return p.choice(name, n, truths) == "true" }

// metric reads the name of a metric with one value for each point.
func (p *problems) metric(name string, n *node) *metric.Metric {
	m := p.anyMetric(name, n)
	if m != nil && m.Kind == metric.PerRound {
		p.fail(n, "%s: %s has a value for each round; name one, such as %s_1, or plot it with x: round", name, m.Name, m.Stem)
		return nil
	}
	return m
}

func (p *problems) anyMetric(name string, n *node) *metric.Metric {
	if !p.is(scalar, name, n) {
		return nil
	}
	m, err := metric.Lookup(n.text)
	if err != nil {
		p.fail(n, "%s: %v", name, err)
		return nil
	}
	n.text = m.Name
	return m
}

var startsAsName = regexp.MustCompile(`^\s*[A-Za-z]`)

// operand reads a number or a metric.
func (p *problems) operand(name string, n *node) *plan.Operand {
	if n == nil {
		return nil
	}
	if startsAsName.MatchString(n.text) {
		return &plan.Operand{Metric: p.metric(name, n)}
	}
	x, _ := p.number(name, n)
	return &plan.Operand{Number: x}
}
