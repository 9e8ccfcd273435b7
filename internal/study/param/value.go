package param

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"harqlab/internal/text/suggest"
	"harqlab/internal/text/textfile"
)

// Value is a word or some numbers. The zero Value means "not given".
// Its Numbers are shared and never changed.
type Value struct {
	Word    string
	Numbers []float64
	// pins holds the rounds that were given singly, in order, or is nil.
	pins *[]pin
}

// Optimised stands among the Numbers of an Open list for the word "optimised".
// No domain reaches it.
const Optimised = math.MaxFloat64

const optimised = "optimised"

// Number returns the Value that holds x alone.
func Number(x float64) Value { return Value{Numbers: []float64{x}} }

// Given reports whether v holds anything.
func (v Value) Given() bool { return v.whole() || v.pins != nil }

// whole reports whether v holds more than single rounds.
func (v *Value) whole() bool { return v.Word != "" || len(v.Numbers) > 0 }

// Float returns v's only number, or NaN.
func (v Value) Float() float64 {
	if len(v.Numbers) != 1 || v.Numbers[0] == Optimised {
		return math.NaN()
	}
	return v.Numbers[0]
}

// Equal reports whether v and w hold the same.
func (v Value) Equal(w Value) bool {
	return v.Word == w.Word && slices.Equal(v.Numbers, w.Numbers) && slices.Equal(v.allPins(), w.allPins())
}

// String returns the word, or the numbers in full with spaces between them.
func (v Value) String() string {
	if v.Word != "" {
		return v.Word
	}
	if len(v.Numbers) == 1 && v.Numbers[0] != Optimised {
		return Format(v.Numbers[0])
	}
	texts := make([]string, len(v.Numbers))
	for i, x := range v.Numbers {
		if texts[i] = Format(x); x == Optimised {
			texts[i] = optimised
		}
	}
	return strings.Join(texts, " ")
}

// Format returns the shortest text that reads back as x, with no exponent on a
// whole number of up to 15 digits.
func Format(x float64) string { return string(AppendFormat(make([]byte, 0, 24), x)) }

// AppendFormat appends the text of [Format].
func AppendFormat(text []byte, x float64) []byte {
	if x == math.Trunc(x) && math.Abs(x) <= 1e15 {
		return strconv.AppendInt(text, int64(x), 10)
	}
	return strconv.AppendFloat(text, x, 'g', -1, 64)
}

// Parse reads a value as typed on a command line, with commas in a list.
func (p *Parameter) Parse(text string) (Value, error) {
	if !p.List || !strings.ContainsAny(text, ",[") {
		return p.ParseScalar(text)
	}
	text = strings.TrimSpace(text)
	if strings.HasPrefix(text, "[") && strings.HasSuffix(text, "]") {
		text = text[1 : len(text)-1]
	}
	var v Value
	for item := range strings.SplitSeq(text, ",") {
		x, err := p.ParseEntry(item)
		if err != nil {
			return Value{}, err
		}
		v.Numbers = append(v.Numbers, x)
	}
	return v, CheckLength(len(v.Numbers))
}

// CheckLength refuses a list that cannot hold one number for each round.
func CheckLength(n int) error {
	if n < 1 || n > MaxRounds {
		return fmt.Errorf("a list needs 1 to %d numbers, not %d", MaxRounds, n)
	}
	return nil
}

// ParseScalar reads one word or one number.
func (p *Parameter) ParseScalar(text string) (Value, error) {
	if p.Choices != nil {
		word, err := Choose(text, p.Choices)
		return Value{Word: word}, err
	}
	if word := british(text); (p.Unset != "" && word == p.Unset) || (p.Open && word == optimised) {
		return Value{Word: word}, nil
	}
	x, err := p.ParseNumber(text)
	if err != nil {
		return Value{}, err
	}
	return Number(x), nil
}

// ParseEntry reads one entry of a list: a number or, if the list is Open,
// [Optimised].
func (p *Parameter) ParseEntry(text string) (float64, error) {
	if p.Open && british(text) == optimised {
		return Optimised, nil
	}
	return p.ParseNumber(text)
}

// british folds a word, and spells "optimized" with an s.
func british(word string) string { return strings.ReplaceAll(fold(word), "z", "s") }

// ParseNumber reads one number of the parameter's domain.
func (p *Parameter) ParseNumber(text string) (float64, error) {
	x, err := textfile.ParseNumber(text)
	if err != nil {
		return 0, err
	}
	if x == 0 {
		x = 0 // −0 would print and hash differently
	}
	return x, p.Check(x)
}

// Check refuses a number outside the parameter's domain.
func (p *Parameter) Check(x float64) error {
	if p.Whole && x != math.Trunc(x) {
		return fmt.Errorf("%s is not a whole number", Format(x))
	}
	if !(x >= p.Min && x <= p.Max) || (p.AboveMin && x == p.Min) {
		return fmt.Errorf("%s is out of range; it must be %s", Format(x), p.bounds())
	}
	return nil
}

func (p *Parameter) bounds() string {
	if p.AboveMin {
		return fmt.Sprintf("above %g and up to %g", p.Min, p.Max)
	}
	return fmt.Sprintf("from %g to %g", p.Min, p.Max)
}

// Domain describes the values that the parameter takes.
func (p *Parameter) Domain() string {
	if p.Choices != nil {
		return strings.Join(ChoiceNames(p.Choices), ", ")
	}
	text := p.bounds()
	if p.Whole {
		text = "whole, " + text
	}
	if p.Unit != "" {
		text += " " + p.Unit
	}
	if p.List {
		text += "; one number or a list"
	}
	if p.Open {
		text += ", in which any may be " + optimised
	}
	return text
}

// Choose returns the name of the choice that text spells.
func Choose(text string, choices []Choice) (string, error) {
	word := fold(text)
	for _, c := range choices {
		if word == fold(c.Name) || slices.ContainsFunc(c.Aliases, func(a string) bool { return word == fold(a) }) {
			return c.Name, nil
		}
	}
	return "", errors.New(suggest.Unknown("value", text, ChoiceNames(choices)))
}

// ChoiceNames returns the name of each choice.
func ChoiceNames(choices []Choice) []string {
	names := make([]string, len(choices))
	for i, c := range choices {
		names[i] = c.Name
	}
	return names
}

// fold keeps only the letters and digits of a name, in lower case.
func fold(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, name)
}
