package spec

import (
	"slices"
	"strings"

	"harqlab/figures"
	"harqlab/internal/study/param"
	"harqlab/internal/study/plan"
)

// curve is a series as read, before it has its label.
type curve struct {
	layer
	// label is the spec's own text. The values of listed parameters go in
	// front of it, since it stands for several curves.
	label  string
	listed []param.Key
	style  plan.Style
	source *node
}

// readSeries reads combinations or a list of cases. With neither there is one series.
func (d *draft) readSeries(n *node) {
	switch {
	case n == nil:
		d.curves = []curve{{source: d.node}}
	case n.kind == list:
		for _, item := range d.items("series", n, maxSeries) {
			d.readCase(item)
		}
	default:
		d.combine(curve{source: n}, n, func(param.Key) bool { return true })
	}
}

// readCase reads one entry of a list of cases. There a list for a parameter
// with one number for each round is one value, not several.
func (d *draft) readCase(n *node) {
	if !d.is(mapping, "a case of series", n) {
		return
	}
	c := curve{source: n}
	settings := &node{kind: mapping, at: n.at}
	for _, e := range n.entries {
		switch e.key.text {
		case "label":
			c.label = d.text("label", e.value, maxLabelLength)
		case "style":
			c.style = d.style(e.value)
		default:
			settings.entries = append(settings.entries, e)
		}
	}
	d.combine(c, settings, func(k param.Key) bool { return !k.Def().List })
}

// combine adds one curve for each combination of the values in a mapping.
// several says for which parameters a list holds several values.
func (d *draft) combine(base curve, n *node, several func(param.Key) bool) {
	curves := []curve{base}
	d.parameters("series", n, func(k param.Key, value *node) {
		items := []*node{value}
		if several(k) {
			items = d.items(k.String(), value, maxSeries)
		}
		if len(d.curves)+len(curves)*len(items) > maxSeries {
			d.fail(value, "the experiment exceeds the limit of %d series", maxSeries)
			items = nil
		}
		var next []curve
		for _, c := range curves {
			if len(items) > 1 {
				c.listed = append(slices.Clone(c.listed), k)
			}
			for _, item := range items {
				one := c
				one.layer = append(slices.Clone(c.layer), given{k, d.value(k, item), item.at})
				next = append(next, one)
			}
		}
		curves = next
	})
	d.curves = append(d.curves, curves...)
}

func (c *curve) series() plan.Series { return plan.Series{Settings: *c.settings(), Style: c.style} }

func (p *problems) style(n *node) plan.Style {
	f := p.fields(styleObject, n)
	style := plan.Style{
		Marker: figures.Marker(p.choice("marker", f["marker"], markers)),
		Dash:   figures.Dash(p.choice("line", f["line"], dashes)),
	}
	if f["hollow"] != nil {
		style.Hollow = new(p.flag("hollow", f["hollow"]))
	}
	if color := f["color"]; p.verbatim("color", color) != "" {
		color.text = strings.ToLower(color.text)
		if style.Color = figures.Color(color.text); !style.Color.Valid() {
			p.fail(color, "color must be '#rrggbb' or one of %s", strings.Join(param.ChoiceNames(colors), ", "))
		}
	}
	if style.Marker == figures.NoMarker && style.Dash == figures.NoLine {
		p.fail(n, "with neither a line nor a marker, nothing would be drawn")
	}
	return style
}
