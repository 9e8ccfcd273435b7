package spec

import (
	"encoding/json"
	"slices"

	"harqlab/internal/study/metric"
	"harqlab/internal/study/param"
)

// schema is the part of JSON Schema, draft 7, that describes a spec.
type schema struct {
	Dialect     string             `json:"$schema,omitempty"`
	Title       string             `json:"title,omitempty"`
	Description string             `json:"description,omitempty"`
	Ref         string             `json:"$ref,omitempty"`
	Type        string             `json:"type,omitempty"`
	Const       *int               `json:"const,omitempty"`
	Enum        []string           `json:"enum,omitempty"`
	Pattern     string             `json:"pattern,omitempty"`
	Minimum     *float64           `json:"minimum,omitempty"`
	Above       *float64           `json:"exclusiveMinimum,omitempty"`
	Maximum     *float64           `json:"maximum,omitempty"`
	Items       *schema            `json:"items,omitempty"`
	MinItems    int                `json:"minItems,omitempty"`
	AnyOf       []*schema          `json:"anyOf,omitempty"`
	AllOf       []*schema          `json:"allOf,omitempty"`
	Required    []string           `json:"required,omitempty"`
	Properties  map[string]*schema `json:"properties,omitempty"`
	Patterns    map[string]*schema `json:"patternProperties,omitempty"`
	Additional  *bool              `json:"additionalProperties,omitempty"`
	Definitions map[string]*schema `json:"definitions,omitempty"`
}

var (
	textShape = &schema{Type: "string"}
	flagShape = &schema{Type: "boolean"}
	// selectorShape picks a column or a table of an overlay file, and cellShape is a value in one.
	selectorShape = anyOf(textShape, &schema{Type: "integer"})
	cellShape     = anyOf(textShape, &schema{Type: "number"}, flagShape)
	// numberText is a number in quotes, or 1e-4 to an editor that reads YAML 1.1.
	numberText = &schema{Type: "string", Pattern: `^\s*[-+−]?(\d+\.?\d*|\.\d+)([eE][-+−]?\d+)?\s*$`}
)

func ref(name string) *schema             { return &schema{Ref: "#/definitions/" + name} }
func anyOf(shapes ...*schema) *schema     { return &schema{AnyOf: shapes} }
func listOf(item *schema) *schema         { return &schema{Type: "array", Items: item, MinItems: 1} }
func oneOrMore(item *schema) *schema      { return anyOf(item, listOf(item)) }
func enum(choices []param.Choice) *schema { return &schema{Enum: param.ChoiceNames(choices)} }
func exactly(n int) *schema               { return &schema{Const: &n} }

// described adds help to a shape. Draft 7 ignores whatever stands beside a $ref.
func described(shape *schema, help string) *schema {
	if shape.Ref != "" {
		return &schema{Description: help, AllOf: []*schema{shape}}
	}
	with := *shape
	with.Description = help
	return &with
}

func closedObject() *schema {
	return &schema{Type: "object", Properties: map[string]*schema{}, Patterns: map[string]*schema{}, Additional: new(false)}
}

// Schema returns a JSON Schema of the spec format, for completion in an editor.
// It knows the standard spellings; [Load] takes more, and checks more.
func Schema() []byte {
	definitions := parameterDefinitions()
	for _, o := range objects {
		definitions[o.ref] = o.schema()
	}
	definitions["number"] = anyOf(&schema{Type: "number"}, numberText)
	definitions["operand"] = anyOf(ref("number"), ref("metric"))
	definitions["metric"] = anyOf(&schema{Enum: metric.Names()}, &schema{Type: "string", Pattern: `^((power|length|round_outage)\w*_\d+|throughput)$`})

	root := definitions[specObject.ref]
	delete(definitions, specObject.ref)
	root.Dialect, root.Title, root.Definitions = "http://json-schema.org/draft-07/schema#", "harqlab spec", definitions
	data, err := json.MarshalIndent(root, "", "  ")
	if err != nil {
		panic("experiments: " + err.Error())
	}
	return append(data, '\n')
}

func (o *object) schema() *schema {
	s := closedObject()
	for _, k := range o.keys {
		s.Properties[k.name] = described(k.shape, k.help)
		if k.required {
			s.Required = append(s.Required, k.name)
		}
	}
	if o.extensible {
		s.Patterns["^x-"] = &schema{}
	}
	return s
}

// parameterDefinitions returns a definition of each parameter's value, and of
// each kind of mapping whose keys are parameters.
func parameterDefinitions() map[string]*schema {
	definitions := map[string]*schema{}
	for _, name := range []string{"settings", "sweep", "combinations", "case", "where"} {
		definitions[name] = closedObject()
	}
	definitions["case"].Properties["label"] = described(textShape, "The legend's text.")
	definitions["case"].Properties["style"] = described(ref("style"), "How the curve is drawn.")
	for id := range param.All() {
		def := id.Def()
		definitions[def.Name] = valueSchema(def)
		for in, shape := range shapesOf(ref(def.Name), def) {
			definitions[in].Properties[def.Name] = described(shape, def.Help+" ("+def.Domain()+")")
		}
		if def.Stem == "" {
			continue
		}
		round := param.Key{ID: id, Round: 1}.Def()
		definitions[def.Stem+"_l"] = valueSchema(round)
		for in, shape := range shapesOf(ref(def.Stem+"_l"), round) {
			definitions[in].Patterns["^"+def.Stem+`_\d+$`] = described(shape, "one round of "+def.Name)
		}
	}
	return definitions
}

// shapesOf returns what a parameter takes in each kind of mapping that can hold it.
func shapesOf(value *schema, def *param.Parameter) map[string]*schema {
	shapes := map[string]*schema{
		"settings": value, "combinations": oneOrMore(value), "case": oneOrMore(value),
		"where": anyOf(value, listOf(value), ref("interval")),
	}
	if def.Choices == nil {
		shapes["sweep"] = oneOrMore(anyOf(value, ref("range")))
	}
	return shapes
}

func valueSchema(def *param.Parameter) *schema {
	if def.IsSwitch() {
		return flagShape
	}
	if def.Choices != nil {
		return enum(def.Choices)
	}
	number := &schema{Type: "number", Minimum: &def.Min, Maximum: &def.Max}
	if def.Whole {
		number.Type = "integer"
	}
	if def.AboveMin {
		number.Minimum, number.Above = nil, &def.Min
	}
	entry := []*schema{number, numberText}
	open := param.Number(param.Optimised).String()
	if def.Open {
		entry = append(entry, enum(choicesOf(open)))
	}
	value := anyOf(slices.Clone(entry)...)
	if def.List {
		value.AnyOf = append(value.AnyOf, listOf(anyOf(entry...)))
	}
	if def.Unset != "" && !(def.Open && def.Unset == open) {
		value.AnyOf = append(value.AnyOf, enum(choicesOf(def.Unset)))
	}
	return value
}
