package experiments

import (
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"gopkg.in/yaml.v3"
)

// parseYAML returns the only document of a file, or nil after reporting why not.
func parseYAML(file, text string, p *problems) *node {
	documents, err := decodeDocuments(text)
	switch {
	case err != nil:
		p.add(syntaxError(file, text, err))
		return nil
	case len(documents) == 0:
		p.add(position{file, 1, 1}, "the spec is empty; 'harqlab init' writes one to start from")
		return nil
	case len(documents) > 1:
		p.add(position{file, documents[1].Line, documents[1].Column}, "a second YAML document starts here; keep one in a file, and use include for more")
	}
	x := expander{problems: p, file: file, budget: maxNodes}
	root := x.expand(documents[0].Content[0], nil)
	if x.stopped {
		return nil
	}
	return root
}

// decodeDocuments reads up to two documents that are not blank.
func decodeDocuments(text string) (documents []*yaml.Node, err error) {
	defer func() {
		if r := recover(); r != nil {
			err = fmt.Errorf("%v", r)
		}
	}()
	decoder := yaml.NewDecoder(strings.NewReader(text))
	for len(documents) < 2 {
		var document yaml.Node
		if err := decoder.Decode(&document); errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return nil, err
		}
		if len(document.Content) == 1 && document.Content[0].ShortTag() != "!!null" {
			documents = append(documents, &document)
		}
	}
	return documents, nil
}

var (
	lineOfError   = regexp.MustCompile(`^line (\d+): `)
	unknownAnchor = regexp.MustCompile(`unknown anchor '(.*)'`)
)

// syntaxError places an error of the YAML parser, which names no column and
// sometimes no line.
func syntaxError(file, text string, err error) (position, string) {
	cause := strings.TrimPrefix(err.Error(), "yaml: ")
	lines := strings.Split(text, "\n")
	line := 1
	if m := lineOfError.FindStringSubmatch(cause); m != nil {
		line, _ = strconv.Atoi(m[1])
		cause = cause[len(m[0]):]
	} else if m := unknownAnchor.FindStringSubmatch(cause); m != nil {
		line += max(0, slices.IndexFunc(lines, func(s string) bool { return strings.Contains(s, "*"+m[1]) }))
	} else {
		line += max(0, slices.IndexFunc(lines, func(s string) bool { return strings.ContainsFunc(s, isControl) }))
	}
	line = max(1, min(line, len(lines)))
	content := strings.TrimLeft(lines[line-1], " ")
	switch {
	case strings.HasPrefix(content, "\t"):
		cause += "; indent with spaces, not tabs"
	case strings.Contains(cause, "mapping values"), strings.Contains(cause, "cannot start any token"):
		cause += "; check the indentation, and put text with ': ' or a leading @ in single quotes"
	case strings.Contains(cause, "did not find expected"):
		cause += "; look at this line and those after it"
	}
	return position{file, line, len(lines[line-1]) - len(content) + 1}, "not valid YAML: " + cause
}

func isControl(r rune) bool { return unicode.IsControl(r) && r != '\t' && r != '\n' }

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
		x.checkCommas(y)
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
		key.text = strings.ToLower(strings.TrimSpace(key.text))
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

// checkCommas refuses a list such as [0,5, 1,5], whose spacing says that some
// commas are decimal ones. [0,2,3,1] is four numbers.
func (x *expander) checkCommas(y *yaml.Node) {
	suspect, spaced := 0, false
	for i := 1; i < len(y.Content); i++ {
		a, b := y.Content[i-1], y.Content[i]
		if suspect == 0 && isDecimalComma(a, b) {
			suspect = i
		}
		spaced = spaced || !adjoin(a, b)
	}
	if suspect > 0 && spaced {
		x.failDecimalComma(y.Content[suspect-1], y.Content[suspect])
	}
}

func (x *expander) failDecimalComma(a, b *yaml.Node) {
	x.add(position{x.file, a.Line, a.Column}, fmt.Sprintf(
		"%[1]s,%[2]s looks like a decimal comma; write %[1]s.%[2]s, or put a space after each comma that separates values", a.Value, b.Value))
}
