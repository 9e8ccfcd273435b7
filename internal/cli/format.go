package cli

import (
	"encoding/json"
	"math"
	"regexp"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"harqlab/internal/study/param"
)

var trailingSpace = regexp.MustCompile(`(?m) +$`)

// columns aligns rows of cells.
func columns(rows [][]string) string {
	var text strings.Builder
	w := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	for _, row := range rows {
		w.Write([]byte(strings.Join(row, "\t") + "\n"))
	}
	w.Flush()
	return trailingSpace.ReplaceAllString(text.String(), "")
}

func addJSONFlag(cmd *cobra.Command) *bool {
	return cmd.Flags().Bool("json", false, "print one flat JSON object")
}

// object is a flat JSON object that keeps its fields in order.
type object struct{ fields []string }

func (o *object) String() string { return "{\n  " + strings.Join(o.fields, ",\n  ") + "\n}\n" }

func (o *object) add(name, value string) { o.fields = append(o.fields, quote(name)+": "+value) }

func (o *object) number(name string, x float64)     { o.add(name, jsonNumber(x)) }
func (o *object) text(name, text string)            { o.add(name, quote(text)) }
func (o *object) numbers(name string, xs []float64) { o.add(name, jsonList(xs, jsonNumber)) }
func (o *object) texts(name string, texts []string) { o.add(name, jsonList(texts, quote)) }

// parameter adds a value if it is given. One that can be a list always is.
func (o *object) parameter(id param.ID, v param.Value) {
	switch {
	case !v.Given():
	case id.Def().IsSwitch():
		o.add(id.String(), v.Word)
	case v.Word != "":
		o.text(id.String(), v.Word)
	case id.Def().List:
		o.numbers(id.String(), v.Numbers)
	default:
		o.number(id.String(), v.Float())
	}
}

func jsonList[T float64 | string](items []T, encode func(T) string) string {
	encoded := make([]string, len(items))
	for i, item := range items {
		encoded[i] = encode(item)
	}
	return "[" + strings.Join(encoded, ", ") + "]"
}

func jsonNumber(x float64) string {
	if math.IsNaN(x) || x == param.Optimised {
		return "null"
	}
	return param.Format(x)
}

func quote(text string) string {
	quoted, _ := json.Marshal(text) // every string can be encoded
	return string(quoted)
}
