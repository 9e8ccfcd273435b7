package spec

import (
	"strings"

	"harqlab/internal/study/metric"
	"harqlab/internal/study/plan"
)

// roundAxis is the x of a plot of per-round metrics.
const roundAxis = "round"

// readPanels reads plot: one panel or a list of them. Without it, the figure
// shows the energy efficiency.
func (d *draft) readPanels(n *node, hasSweep bool) {
	if n == nil {
		n = &node{kind: mapping, at: d.node.at}
	}
	for _, item := range d.items("plot", n, maxPanels) {
		f := d.fields(panelObject, item)
		panel := plan.Panel{
			Title: d.text("title", f["title"], maxLabelLength),
			X:     d.axis(f["x_axis"]), Y: d.axis(f["y_axis"]), Z: d.axis(f["z_axis"]),
			Where: d.filter(f["where"]), Contours: d.contours(f["contours"]),
		}
		for _, r := range d.items("references", f["references"], maxEntries) {
			panel.References = append(panel.References, d.reference(r))
		}
		if d.sound && d.Select(panel.Where, 0, d.Len()) == nil {
			d.fail(f["where"], "where selects no point")
		}
		if len(d.Sweeps) == 2 {
			d.addHeatMap(panel, item, f)
		} else {
			d.addCurves(panel, item, f, hasSweep)
		}
	}
	panels := len(d.Panels)
	if len(d.Sweeps) == 2 {
		panels *= len(d.Series)
	}
	if panels > maxPanels {
		d.fail(n, "the figure has %d panels, above the limit of %d", panels, maxPanels)
	} else if err := d.Figure.Layout.Check(panels); err != nil {
		d.fail(n, "with %d panels, %v", panels, err)
	}
}

func (d *draft) addHeatMap(panel plan.Panel, n *node, f map[string]*node) {
	for _, key := range []string{"x", "y"} {
		if f[key] != nil {
			d.fail(f[key], "a sweep of two parameters is a heat map over both: name its metric with z, or move one parameter to series")
		}
	}
	panel.X.Metric, panel.Y.Metric = d.Sweeps[0].Metric(), d.Sweeps[1].Metric()
	for _, z := range d.items("z", orEfficiency(f["z"], n), maxPanels) {
		panel.Z.Metric = d.metric("z", z)
		d.Panels = append(d.Panels, panel)
	}
}

func (d *draft) addCurves(panel plan.Panel, n *node, f map[string]*node, hasSweep bool) {
	for _, key := range []string{"z", "z_axis", "contours"} {
		if f[key] != nil {
			d.fail(f[key], "%s belongs to a heat map, which needs a sweep of two parameters", key)
		}
	}
	byRound := f["x"] != nil && strings.EqualFold(f["x"].text, roundAxis)
	switch {
	case byRound && hasSweep:
		d.fail(f["x"], "x: round draws one design for each series; move the sweep's values to series")
	case byRound:
		f["x"].text = roundAxis
	case !hasSweep:
		d.fail(d.node, "the experiment needs a sweep, unless it plots against x: round")
	case f["x"] != nil:
		panel.X.Metric = d.metric("x", f["x"])
	case len(d.Sweeps) == 1:
		panel.X.Metric = d.Sweeps[0].Metric()
	}
	ys := d.items("y", orEfficiency(f["y"], n), maxPanels)
	if len(ys) > 1 && (f["y_axis"] != nil || hasHorizontal(panel.References)) {
		d.fail(f["y"], "with several y, it is unclear which one y_axis or a reference is for; write plot as a list of panels")
	}
	for _, y := range ys {
		if !byRound {
			panel.Y.Metric = d.metric("y", y)
		} else if panel.Y.Metric = d.anyMetric("y", y); panel.Y.Metric != nil && panel.Y.Metric.Kind != metric.PerRound {
			d.fail(y, "x: round needs a y with a value for each round, such as powers or round_outage")
		}
		d.Panels = append(d.Panels, panel)
	}
}

func orEfficiency(n, panel *node) *node {
	if n != nil {
		return n
	}
	return &node{kind: scalar, at: panel.at, text: "energy_efficiency"}
}

func hasHorizontal(references []plan.Reference) bool {
	for _, r := range references {
		if !r.Vertical {
			return true
		}
	}
	return false
}

func (p *problems) axis(n *node) plan.Axis {
	f := p.fields(axisObject, n)
	a := plan.Axis{
		Label: p.text("label", f["label"], maxLabelLength),
		Scale: plan.Scale(p.choice("scale", f["scale"], scales)),
		Min:   p.optionalNumber("min", f["min"]),
		Max:   p.optionalNumber("max", f["max"]),
		Ticks: p.ticks("ticks", f["ticks"]),
	}
	if a.Min != nil && a.Max != nil && *a.Min >= *a.Max {
		p.fail(f["max"], "max must be above min")
	}
	if a.Scale == plan.Log && ((a.Min != nil && *a.Min <= 0) || (a.Max != nil && *a.Max <= 0)) {
		p.fail(n, "the ends of a log axis must be above 0")
	}
	return a
}

func (p *problems) reference(n *node) plan.Reference {
	f := p.fields(referenceObject, n)
	r := plan.Reference{Label: p.text("label", f["label"], maxLabelLength), Style: p.style(f["style"])}
	switch x, y := p.operand("x", f["x"]), p.operand("y", f["y"]); {
	case x != nil && y == nil:
		r.At, r.Vertical = *x, true
	case y != nil && x == nil:
		r.At = *y
	case n.kind == mapping:
		p.fail(n, "a reference needs either x or y")
	}
	return r
}
