package spec

import (
	"harqlab/figures"
	"harqlab/internal/study/param"
	"harqlab/internal/study/plan"
)

// object declares the keys of one kind of mapping. The reader's checks, the
// JSON Schema and the reference page all follow from it.
type object struct {
	// name is the object's name in a message, and ref its name in the schema.
	name, ref string
	keys      []key
	// extensible allows keys that start with x-, as a home for anchors.
	extensible bool
	// parametersUnder is the key under which a stray parameter belongs.
	parametersUnder string
}

type key struct {
	name     string
	shape    *schema
	help     string
	required bool
}

func required(name string, shape *schema, help string) key { return key{name, shape, help, true} }
func optional(name string, shape *schema, help string) key { return key{name, shape, help, false} }

func (o *object) names() []string {
	names := make([]string, len(o.keys))
	for i, k := range o.keys {
		names[i] = k.name
	}
	return names
}

func choicesOf[T ~string](names ...T) []param.Choice {
	choices := make([]param.Choice, len(names))
	for i, name := range names {
		choices[i].Name = string(name)
	}
	return choices
}

var (
	scales   = []param.Choice{{Name: string(plan.Linear), Aliases: []string{"lin"}}, {Name: string(plan.Log), Aliases: []string{"logarithmic", "log10"}}}
	checks   = choicesOf(plan.Rises, plan.Falls, plan.Flat, plan.Ordered, plan.Close, plan.Near, plan.Bounded)
	verdicts = choicesOf(plan.Holds, plan.Fails)
	decimals = choicesOf("point", "comma")
	colors   = choicesOf(figures.Colors()...)
	markers  = choicesOf(append(figures.Markers(), figures.NoMarker)...)
	dashes   = choicesOf(append(figures.Dashes(), figures.NoLine)...)
)

var objects = []*object{
	specObject, experimentObject, rangeObject, figureObject, panelObject, axisObject, referenceObject,
	styleObject, overlayObject, claimObject, intervalObject,
}

var specObject = &object{name: "a spec", ref: "spec", extensible: true, parametersUnder: "defaults", keys: []key{
	required("version", exactly(formatVersion), "The version of the format: 1."),
	optional("title", textShape, "The report's heading."),
	optional("about", textShape, "A paragraph under that heading."),
	optional("findings", oneOrMore(textShape), "Sentences that open the report."),
	optional("topic", textShape, "The topic of every experiment of this file and of the files that it includes, unless they name their own."),
	optional("acknowledge", oneOrMore(textShape), "A piece of each warning that is expected, in any experiment of this file or of the files that it includes."),
	optional("defaults", ref("settings"), "Parameters for every experiment of this file and of the files that it includes."),
	optional("figure", ref("figure"), "The size, look and formats of every figure of this file and of the files that it includes."),
	optional("experiments", oneOrMore(ref("experiment")), "The figures."),
	optional("include", oneOrMore(textShape), "More specs, relative to this one. A file name may hold * and ?."),
	optional("notes", oneOrMore(textShape), "Assumptions, listed at the end of the report."),
}}

var experimentObject = &object{name: "an experiment", ref: "experiment", parametersUnder: "set", keys: []key{
	required("id", &schema{Type: "string", Pattern: idPattern}, "Names the output files."),
	optional("title", textShape, "The figure's heading in the report."),
	optional("caption", textShape, "A paragraph under the figure."),
	optional("topic", textShape, "Groups the figure with others in the report's gallery."),
	optional("acknowledge", oneOrMore(textShape), "A piece of each warning that is expected in this experiment."),
	optional("set", ref("settings"), "Parameters that stay fixed."),
	optional("sweep", ref("sweep"), "One parameter for curves, or two for a heat map, each with a range or a list of values and ranges."),
	optional("series", anyOf(ref("combinations"), listOf(ref("case"))), "One curve for each combination of values, or a list of cases."),
	optional("baseline", ref("settings"), "What to change in each point to get the one that efficiency_gain and efficiency_loss compare it with."),
	optional("plot", oneOrMore(ref("panel")), "A panel, or a list of them. The default shows energy_efficiency."),
	optional("figure", ref("figure"), "The figure's size, look and formats. Each key replaces the one at the top of the spec."),
	optional("overlay", oneOrMore(ref("overlay")), "Your own data, drawn over the figure."),
	optional("key_values", oneOrMore(ref("metric")), "Metrics to tabulate in the report beside the plotted ones."),
	optional("notes", oneOrMore(textShape), "Assumptions, listed with the figure."),
	optional("claims", oneOrMore(ref("claim")), "Statements to check against the results."),
}}

var rangeObject = &object{name: "a range", ref: "range", keys: []key{
	required("from", ref("number"), "The first value."),
	required("to", ref("number"), "The last value."),
	optional("points", ref("number"), "How many values. The default is 25, or each whole number for a parameter such as rounds."),
	optional("step", ref("number"), "The distance between values, in place of points."),
	optional("scale", enum(scales), "The spacing, and the axis's: linear (default) or log."),
}}

var panelObject = &object{name: "a panel", ref: "panel", keys: []key{
	optional("x", anyOf(ref("metric"), enum(choicesOf(roundAxis))), "A metric, or round for per-round metrics. The default is the swept parameter."),
	optional("y", oneOrMore(ref("metric")), "A metric. A list gives one panel for each."),
	optional("z", oneOrMore(ref("metric")), "The metric of a heat map, with one panel for each series."),
	optional("title", textShape, "A short heading, drawn in the figure."),
	optional("where", ref("where"), "Draws only these points."),
	optional("x_axis", ref("axis"), "Overrides for the x axis."),
	optional("y_axis", ref("axis"), "Overrides for the y axis."),
	optional("z_axis", ref("axis"), "Overrides for the colour bar."),
	optional("contours", anyOf(flagShape, oneOrMore(ref("number"))), "Labelled contours on a heat map: true, or their values."),
	optional("references", oneOrMore(ref("reference")), "Lines to compare the curves with."),
}}

var axisObject = &object{name: "an axis", ref: "axis", keys: []key{
	optional("label", textShape, "Replaces the metric's name and unit."),
	optional("scale", enum(scales), "linear or log. The default suits the data."),
	optional("min", ref("number"), "The low end."),
	optional("max", ref("number"), "The high end."),
	optional("ticks", oneOrMore(ref("number")), "The values to mark, in place of the automatic ones."),
}}

var referenceObject = &object{name: "a reference", ref: "reference", keys: []key{
	optional("x", ref("operand"), "A vertical line at a number, or at a metric's value for each series."),
	optional("y", ref("operand"), "The same, but horizontal. A metric that changes along the sweep is drawn as a curve."),
	optional("label", textShape, "The legend's text."),
	optional("style", ref("style"), "How it is drawn."),
}}

var styleObject = &object{name: "a style", ref: "style", keys: []key{
	optional("color", anyOf(enum(colors), &schema{Type: "string", Pattern: "^#[0-9a-fA-F]{6}$"}), "A name, or '#rrggbb' in quotes."),
	optional("marker", enum(markers), "The shape at each point."),
	optional("line", enum(dashes), "The line between points."),
	optional("hollow", flagShape, "true for open markers."),
}}

var overlayObject = &object{name: "an overlay", ref: "overlay", keys: []key{
	required("file", textShape, "A CSV file, relative to the spec."),
	required("x", selectorShape, "A column's name, or its number from 1."),
	required("y", selectorShape, "A column's name, or its number from 1."),
	optional("y_low", selectorShape, "The column of the error bars' lower ends."),
	optional("y_high", selectorShape, "The column of their upper ends."),
	optional("table", selectorShape, "In a file with several tables: a word of one table's heading, or its number from 1."),
	optional("where", &schema{Type: "object", Patterns: map[string]*schema{"^.*$": anyOf(cellShape, listOf(cellShape), ref("interval"))}},
		"Draws only some rows: for each column a value, a list of values or an interval."),
	optional("group", oneOrMore(selectorShape), "A column, or a list of them. Each value in it gets a curve of its own."),
	optional("label", textShape, "The legend's text, which a group's value follows. The default is the file's name."),
	optional("decimal", enum(decimals), "point or comma, for a file that could be read both ways."),
	optional("panel", ref("number"), "The panel to draw it in, from 1 (default)."),
	optional("style", ref("style"), "How it is drawn. The default is markers without a line."),
}}

var claimObject = &object{name: "a claim", ref: "claim", keys: []key{
	required("id", &schema{Type: "string", Pattern: idPattern}, "Names the claim in claims.csv."),
	required("statement", textShape, "What is claimed."),
	optional("source", textShape, "Whose claim it is: paper, stricter (a stricter reading of the paper) or ours. A place may follow, as in 'paper, Section V-A', or stand alone."),
	required("check", enum(checks), "The test that decides it."),
	optional("metric", ref("metric"), "What is tested. The default is what the first panel shows."),
	optional("where", ref("where"), "Tests only these points."),
	optional("compare", ref("combinations"), "For ordered and close: one parameter, and its values in order."),
	optional("value", ref("operand"), "For near: a number or a metric."),
	optional("at_least", ref("operand"), "For bounded: a number or a metric."),
	optional("at_most", ref("operand"), "For bounded: a number or a metric."),
	optional("change", flagShape, "For near and bounded: true tests each curve's last value minus its first."),
	optional("tolerance", anyOf(ref("number"), &schema{Type: "string", Pattern: "%$"}), "A share, such as 0.05 or 5%. The default is 1e-9; near and close have none."),
	optional("absolute_tolerance", ref("number"), "A tolerance in the metric's unit instead."),
	optional("expect", anyOf(enum(verdicts), &schema{Type: "object", Patterns: map[string]*schema{"^.*$": enum(verdicts)}}),
		"holds (default) or fails, or one of them for each model or model/score."),
	optional("headline", flagShape, "true puts the verdicts among the report's findings."),
}}

var intervalObject = &object{name: "an interval", ref: "interval", keys: []key{
	optional("from", ref("number"), "The lowest value to keep."),
	optional("to", ref("number"), "The highest value to keep."),
}}
