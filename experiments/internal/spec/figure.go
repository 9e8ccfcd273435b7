package spec

import (
	"cmp"
	"maps"
	"regexp"
	"slices"
	"strings"

	"gonum.org/v1/plot/vg"

	"harqlab/figures"
	"harqlab/internal/study/param"
	"harqlab/internal/study/plan"
	"harqlab/internal/text/textfile"
)

var (
	media     = choicesOf(figures.Media()...)
	legends   = choicesOf(figures.LegendPlaces()...)
	formats   = choicesOf(figures.Formats()...)
	textKinds = choicesOf("outlines", "editable")
	tickSides = []param.Choice{{Name: "inside", Aliases: []string{"in"}}, {Name: "outside", Aliases: []string{"out"}}}
	grids     = []param.Choice{
		{Name: string(figures.MajorGrid), Aliases: []string{"true", "yes", "on"}},
		{Name: string(figures.MinorGrid), Aliases: []string{"both"}},
		{Name: string(figures.NoGrid), Aliases: []string{"false", "no", "off"}},
	}
	lengthUnits = map[string]vg.Length{"in": vg.Inch, "cm": vg.Centimeter, "mm": vg.Millimeter, "pt": 1, "pc": 12}
	lengthShape = &schema{Type: "string", Pattern: `^\s*[\d.]+\s*(in|cm|mm|pt|pc)\s*$`}
)

var figureObject = &object{name: "a figure", ref: "figure", keys: []key{
	optional("width", anyOf(enum(media), lengthShape), "column (3.5 in, the default), double (7.16 in), slide (12 in), or a length such as 12cm."),
	optional("height", lengthShape, "The height of one panel with its labels, such as 2.2in. By default all panels fit a page."),
	optional("columns", ref("number"), "Panels side by side. The default is the fewest that fit a page."),
	optional("font_size", anyOf(ref("number"), lengthShape), "The size of type in points: 9 by default, and 20 on a slide."),
	optional("line_width", anyOf(ref("number"), lengthShape), "The width of curves in points. The default is a tenth of font_size."),
	optional("legend", enum(legends), "Where the legend stands. The default is below; inside is wherever it covers no data."),
	optional("grid", anyOf(enum(grids), flagShape), "Which ticks are ruled. The default is major, and minor on a log axis."),
	optional("ticks", enum(tickSides), "inside (default) or outside the frame."),
	optional("text", enum(textKinds), "outlines (default), or editable for real text in the SVG."),
	optional("formats", oneOrMore(enum(formats)), "The files to write; svg, which the report shows, is always one. The default is svg, png and pdf."),
}}

// inheritFigure lays the keys of a figure, which may be nil, over those that it
// inherits, and checks the result.
func (p *problems) inheritFigure(inherited map[string]*node, n *node) map[string]*node {
	if n == nil {
		return inherited
	}
	before := p.count
	keys := p.fields(figureObject, n)
	for name, value := range inherited {
		if keys[name] == nil {
			keys[name] = value
		}
	}
	layout := p.figure(keys).Layout
	if p.count > before {
		return nil // so that each fault is reported once
	}
	if err := layout.Check(1); err != nil {
		p.fail(n, "figure: %v", err)
		return nil
	}
	return keys
}

func (p *problems) figure(f map[string]*node) plan.Figure {
	l := figures.Layout{
		Height:       p.length("height", f["height"], ""),
		Columns:      p.wholeNumber("columns", f["columns"], maxPanels),
		FontSize:     p.length("font_size", f["font_size"], "pt"),
		LineWidth:    p.length("line_width", f["line_width"], "pt"),
		Legend:       figures.LegendPlace(p.choice("legend", f["legend"], legends)),
		Grid:         figures.Grid(p.choice("grid", f["grid"], grids)),
		OutwardTicks: p.choice("ticks", f["ticks"], tickSides) == "outside",
		EditableText: p.choice("text", f["text"], textKinds) == "editable",
	}
	if width := f["width"]; width != nil && startsAsName.MatchString(width.text) {
		l.Medium = figures.Medium(p.choice("width", width, media))
	} else {
		l.Width = p.length("width", width, "")
	}
	figure := plan.Figure{Layout: l}
	for _, item := range p.items("formats", f["formats"], maxEntries) {
		figure.Formats = append(figure.Formats, figures.Format(p.choice("formats", item, formats)))
	}
	return figure
}

// figureNode returns the keys of a figure as one mapping, in their usual order.
func figureNode(keys map[string]*node) *node {
	figure := &node{kind: mapping}
	for _, name := range figureObject.names() {
		if keys[name] != nil {
			figure.put(name, keys[name])
		}
	}
	return figure
}

var endsInUnit = regexp.MustCompile(`^(.*?)\s*([a-z]*)$`)

// length reads a positive number with a unit. A bare number has the usual unit,
// or is refused if that is "".
func (p *problems) length(name string, n *node, usual string) vg.Length {
	if !p.unambiguous(name, n) {
		return 0
	}
	parts := endsInUnit.FindStringSubmatch(strings.Join(strings.Fields(strings.ToLower(n.text)), " "))
	unit, known := lengthUnits[cmp.Or(parts[2], usual)]
	x, err := textfile.ParseNumber(parts[1])
	switch {
	case !known:
		p.fail(n, "%s: %q needs one of the units %s", name, n.text, strings.Join(slices.Sorted(maps.Keys(lengthUnits)), ", "))
	case err != nil:
		p.fail(n, "%s: %v", name, err)
	case x <= 0:
		p.fail(n, "%s must be above 0", name)
	default:
		n.text = param.Format(x) + parts[2]
		return vg.Length(x) * unit
	}
	return 0
}

// ticks reads the values to mark on an axis, or returns nil.
func (p *problems) ticks(name string, n *node) *figures.Ticks {
	if n == nil {
		return nil
	}
	ticks := &figures.Ticks{}
	for _, item := range p.items(name, n, maxEntries) {
		x, _ := p.number(name, item)
		ticks.Values = append(ticks.Values, x)
	}
	return ticks
}

// contours reads true, false or the values of a heat map's contours.
func (p *problems) contours(n *node) *figures.Ticks {
	if n == nil || !startsAsName.MatchString(n.text) {
		return p.ticks("contours", n)
	}
	if p.flag("contours", n) {
		return &figures.Ticks{}
	}
	return nil
}

// swallowedCommand finds a TeX command whose \t or \n YAML took for a tab or a
// line break, as it does between double quotes.
var swallowedCommand = regexp.MustCompile(`\$[^$]*(\t(au|heta|imes|ilde|ext|frac|riangle|o\b|op\b|an)|\n(u|eq?|eg|abla|otin)(\b|_))[^$]*\$`)

// checkTeX notes the TeX in a text that will not be drawn as mathematics. That
// is a doubt and not an error, since dollars and backslashes may be mere text.
func (p *problems) checkTeX(name string, n *node) {
	doubts := figures.LabelWarnings(strings.Join(strings.Fields(n.text), " "))
	if swallowedCommand.MatchString(n.text) {
		doubts = []string{`between double quotes, \t is a tab and \n a line break; put TeX in single quotes`}
	}
	for _, doubt := range doubts {
		e := textfile.Error{File: n.at.file, Line: n.at.line, Column: n.at.column, Cause: name + ": " + doubt}
		if !slices.Contains(p.doubts, e.Error()) {
			p.doubts = append(p.doubts, e.Error())
		}
	}
}
