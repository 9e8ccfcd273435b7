package spec

import (
	"strings"

	"go.yaml.in/yaml/v3"

	"harqlab/internal/study/param"
)

// source returns a spec of this experiment alone, in standard spelling, with
// the overrides and all that it inherits written into it.
func (d *draft) source(figure map[string]*node) string {
	values := map[string]*node{}
	for _, e := range d.node.entries {
		values[e.key.text] = e.value
	}
	if values["set"] = settingsNode(&d.Fixed); values["set"].entries == nil {
		delete(values, "set")
	}
	if len(figure) > 0 {
		values["figure"] = figureNode(figure)
	}
	if d.Topic != "" {
		values["topic"] = prose(d.Topic)
	}
	if d.Acknowledge != nil {
		pieces := &node{kind: list}
		for _, piece := range d.Acknowledge {
			pieces.items = append(pieces.items, prose(piece))
		}
		values["acknowledge"] = pieces
	}
	experiment := &node{kind: mapping}
	for _, name := range experimentObject.names() {
		if v := values[name]; v != nil {
			experiment.put(name, v)
		}
	}
	spec := &node{kind: mapping}
	spec.put("version", word(param.Format(formatVersion)))
	spec.put("experiments", &node{kind: list, items: []*node{experiment}})

	var text strings.Builder
	encoder := yaml.NewEncoder(&text)
	encoder.SetIndent(2)
	if err := encoder.Encode(spec.yaml(0)); err != nil {
		d.fail(d.node, "the experiment cannot be written back as YAML: %v", err)
	}
	return text.String()
}

func word(text string) *node { return &node{kind: scalar, text: text} }

func prose(text string) *node { return &node{kind: scalar, text: text, prose: true} }

func (n *node) put(key string, value *node) { n.entries = append(n.entries, entry{word(key), value}) }

func settingsNode(s *param.Settings) *node {
	set := &node{kind: mapping}
	for id := range param.All() {
		for k := range s.Keys(id) {
			v := s.Get(k)
			value := word(v.String())
			if len(v.Numbers) > 1 {
				value = &node{kind: list}
				for _, x := range v.Numbers {
					value.items = append(value.items, word(param.Number(x).String()))
				}
			}
			set.put(k.String(), value)
		}
	}
	return set
}

// yaml converts a node at some depth of a spec. Within an experiment, whatever
// is short stands on one line.
func (n *node) yaml(depth int) *yaml.Node {
	const experimentDepth, lineWidth = 2, 70
	y := &yaml.Node{Kind: yaml.ScalarNode, Value: n.text}
	if n.prose {
		y.Tag = "!!str"
	}
	for _, item := range n.items {
		y.Content = append(y.Content, item.yaml(depth+1))
	}
	for _, e := range n.entries {
		y.Content = append(y.Content, e.key.yaml(depth+1), e.value.yaml(depth+1))
	}
	if n.kind != scalar {
		y.Kind = map[kind]yaml.Kind{list: yaml.SequenceNode, mapping: yaml.MappingNode}[n.kind]
		if depth > experimentDepth && width(y) <= lineWidth {
			y.Style = yaml.FlowStyle
		}
	}
	return y
}

// width estimates the length of a node on one line.
func width(y *yaml.Node) int {
	sum := len(y.Value)
	for _, child := range y.Content {
		sum += width(child) + len(", ")
	}
	return sum
}
