package spec

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"
)

// expander copies a YAML tree into nodes. A [yaml.Node] leaves duplicate keys,
// alias cycles and runaway aliases for its user to catch.
type expander struct {
	*problems
	file    string
	budget  int
	stopped bool
}

func (x *expander) expand(y *yaml.Node, ancestors []*yaml.Node) *node {
	n := &node{at: position{x.file, y.Line, y.Column}}
	if y.Kind == yaml.AliasNode {
		y = y.Alias
	}
	if x.stopped || !x.admit(n, y, ancestors) {
		x.stopped = true
		return n
	}
	ancestors = append(ancestors, y)
	switch y.Kind {
	case yaml.SequenceNode:
		n.kind = list
		for _, item := range y.Content {
			n.items = append(n.items, x.expand(item, ancestors))
		}
		if x.hasDecimalCommas(y) {
			n.kind = spoilt
		}
	case yaml.MappingNode:
		x.expandMapping(n, y, ancestors)
	default:
		if y.ShortTag() != "!!null" {
			n.kind, n.text, n.plain = scalar, y.Value, y.Style == 0
		}
	}
	return n
}

var harmlessTags = []string{"!!str", "!!int", "!!float", "!!bool", "!!null", "!!seq", "!!map", "!!merge", "!!timestamp"}

// admit charges a node to the budget, and reports whether to go on. Long text
// counts for more, since aliases could otherwise repeat it without end.
func (x *expander) admit(n *node, y *yaml.Node, ancestors []*yaml.Node) bool {
	x.budget -= 1 + len(y.Value)/32
	switch {
	case slices.Contains(ancestors, y):
		x.fail(n, "the alias *%s refers to a value that contains it", y.Anchor)
	case len(ancestors) >= maxDepth:
		x.fail(n, "values are nested deeper than the limit of %d levels", maxDepth)
	case x.budget < 0:
		x.fail(n, "with its aliases expanded, the file exceeds the limit of %d values", maxNodes)
	case !slices.Contains(harmlessTags, y.ShortTag()):
		x.fail(n, "the YAML tag %q has no meaning here; put text that starts with ! in quotes", y.Tag)
	default:
		return true
	}
	return false
}

func (x *expander) expandMapping(n *node, y *yaml.Node, ancestors []*yaml.Node) {
	n.kind = mapping
	var merged []entry
	seen := map[string]*node{}
	for i := 0; i+1 < len(y.Content) && !x.stopped; i += 2 {
		key, value := x.expand(y.Content[i], ancestors), x.expand(y.Content[i+1], ancestors)
		key.written = strings.TrimSpace(key.text)
		key.text = strings.ToLower(key.written)
		switch first := seen[key.text]; {
		case x.stopped:
		case key.kind != scalar:
			x.fail(key, "a key must be a name")
		case i > 0 && value.kind == empty && isDecimalComma(y.Content[i-1], y.Content[i]):
			x.failDecimalComma(y.Content[i-1], y.Content[i])
			n.spoilLast()
		case first != nil:
			x.fail(key, "duplicate key %q; it is first given on line %d", key.text, first.at.line)
		case y.Content[i].ShortTag() == "!!merge":
			seen[key.text], merged = key, x.mergedEntries(value)
		default:
			if value.kind == empty {
				value.at = key.at
			}
			seen[key.text], n.entries = key, append(n.entries, entry{key, value})
		}
	}
	for _, e := range merged {
		if seen[e.key.text] == nil {
			seen[e.key.text], n.entries = e.key, append(n.entries, e)
		}
	}
}

// spoilLast marks the last value of a mapping as wrong and already reported.
func (n *node) spoilLast() {
	if len(n.entries) > 0 {
		n.entries[len(n.entries)-1].value.kind = spoilt
	}
}

// mergedEntries returns what a merge key brings in, the strongest first.
func (x *expander) mergedEntries(value *node) []entry {
	var entries []entry
	for _, source := range value.each() {
		if source.kind != mapping {
			x.fail(source, "the merge key << takes a mapping, or a list of them")
		}
		entries = append(entries, source.entries...)
	}
	return entries
}

var wholePart, fractionPart = regexp.MustCompile(`^[-+−]?\d+$`), regexp.MustCompile(`^\d+([eE][-+−]?\d+)?$`)

// isDecimalComma reports whether two scalars with a bare comma between them
// could be one number.
func isDecimalComma(a, b *yaml.Node) bool {
	return a.Style == 0 && b.Style == 0 && adjoin(a, b) && wholePart.MatchString(a.Value) && fractionPart.MatchString(b.Value)
}

func adjoin(a, b *yaml.Node) bool {
	return a.Line == b.Line && a.Column+len([]rune(a.Value))+1 == b.Column
}

// hasDecimalCommas reports a list such as [0,5, 1,5], whose spacing says that some
// commas are decimal ones. [0,2,3,1] is four numbers.
func (x *expander) hasDecimalCommas(y *yaml.Node) bool {
	suspect, spaced := 0, false
	for i := 1; i < len(y.Content); i++ {
		a, b := y.Content[i-1], y.Content[i]
		if suspect == 0 && isDecimalComma(a, b) {
			suspect = i
		}
		spaced = spaced || !adjoin(a, b)
	}
	if suspect == 0 || !spaced {
		return false
	}
	x.failDecimalComma(y.Content[suspect-1], y.Content[suspect])
	return true
}

func (x *expander) failDecimalComma(a, b *yaml.Node) {
	x.add(position{x.file, a.Line, a.Column}, fmt.Sprintf(
		"%[1]s,%[2]s looks like a decimal comma; write %[1]s.%[2]s, or put a space after each comma that separates values", a.Value, b.Value))
}
