// Package param declares each parameter once. Flags, spec checks, the JSON
// Schema, CSV columns, axis labels and the reference page follow from it.
package param

import (
	"fmt"
	"iter"
	"strings"

	"harqlab/internal/text/suggest"
)

// Quantity names something that can stand on an axis or in a column.
type Quantity struct {
	// Name is the YAML key, CSV column and JSON field.
	Name string
	// Title, Symbol and Unit are in the label markup of package figures.
	Title, Symbol, Unit string
	Help                string
	// Watts is the title of a power once a bandwidth has put it in watts. It is
	// empty for any other quantity.
	Watts string
	// Log is set if values usually span decades, Whole if they are integers.
	Log, Whole bool
}

// Label returns the text for an axis, such as "Rate @{R} (bit/s/Hz)".
func (q Quantity) Label() string {
	label := strings.TrimSpace(q.Title + " " + q.Symbol)
	if q.Unit != "" {
		label += " (" + q.Unit + ")"
	}
	return label
}

// InWatts returns the quantity as it reads when powers are in watts.
func (q Quantity) InWatts() Quantity {
	if q.Watts != "" {
		q.Title, q.Unit = q.Watts, "W"
	}
	return q
}

// Short returns the symbol, or the name if there is none.
func (q Quantity) Short() string {
	if q.Symbol != "" {
		return q.Symbol
	}
	return q.Name
}

// Parameter is an input of a scenario: one of its Choices, or else numbers.
type Parameter struct {
	Quantity
	Topic   Topic
	Choices []Choice
	// Min and Max bound each number. Min itself is excluded if AboveMin is set.
	Min, Max float64
	AboveMin bool
	// List allows several numbers, one for each round.
	List bool
	// Stem names the single rounds of a list: Stem_1, Stem_2, ...
	Stem string
	// Open allows the word "optimised" in place of any number.
	Open bool
	// Optional marks a parameter that a table has only if its experiment uses it.
	Optional bool
	// Default is the value when none is given. If it is empty, Otherwise says
	// in words what happens.
	Default, Otherwise string
	// Unset is a word that takes back a value given further out, or empty.
	Unset string
	// Aliases are the paper's names, which an error message translates.
	Aliases []string
}

// Choice is one word that a parameter can take.
type Choice struct {
	Name string
	// Label is the text for a legend.
	Label string
	// Aliases are other names in common use. Case, spaces and punctuation
	// never matter.
	Aliases []string
	// Uses lists the parameters that have an effect with this choice, of those
	// that some choice lists.
	Uses []ID
}

// The choices of a parameter that is on or off.
const (
	False = "false"
	True  = "true"
)

// IsSwitch reports whether the parameter is on or off.
func (p *Parameter) IsSwitch() bool { return p.Default == False }

// InWatts returns the declaration as it reads when powers are in watts.
func (p *Parameter) InWatts() *Parameter {
	converted := *p
	converted.Quantity = p.Quantity.InWatts()
	return &converted
}

// ID identifies a parameter.
type ID int

// Def returns the parameter's declaration.
func (id ID) Def() *Parameter { return &declarations[id] }

// String returns the parameter's name.
func (id ID) String() string { return id.Def().Name }

// Flag returns the parameter's name as a flag, without the dashes in front.
func (id ID) Flag() string { return Key{ID: id}.Flag() }

// All yields every parameter, in the order of the CSV columns.
func All() iter.Seq[ID] {
	return func(yield func(ID) bool) {
		for id := range Count {
			if !yield(id) {
				return
			}
		}
	}
}

// Names returns the name of every parameter.
func Names() []string {
	var names []string
	for id := range All() {
		names = append(names, id.String())
	}
	return names
}

// Lookup finds a parameter by name. Its error suggests the one that was meant.
func Lookup(name string) (ID, error) {
	for id := range All() {
		if strings.EqualFold(name, id.String()) {
			return id, nil
		}
		for _, alias := range id.Def().Aliases {
			if fold(name) == fold(alias) {
				return 0, fmt.Errorf("unknown parameter %q; did you mean %q?", name, id)
			}
		}
	}
	return 0, fmt.Errorf("%s", suggest.Unknown("parameter", name, Names()))
}
