package spec

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"harqlab/experiments/internal/overlay"
	"harqlab/figures"
	"harqlab/internal/study/plan"
)

var decimalMarks = map[string]rune{"point": '.', "comma": ','}

// readOverlays reads the user's own data into the panels.
func (d *draft) readOverlays(n *node) {
	for _, item := range d.items("overlay", n, maxEntries) {
		before := d.count
		f := d.fields(overlayObject, item)
		file, query := d.verbatim("file", f["file"]), d.query(f)
		label, style := d.text("label", f["label"], maxLabelLength), d.style(f["style"])
		panel := max(1, d.wholeNumber("panel", f["panel"], max(1, len(d.Panels))))
		if d.count > before || file == "" || query.X == "" || query.Y == "" {
			continue
		}
		curves, err := d.readCurves(beside(item.at.file, file), query)
		if err != nil {
			d.addFrom(err, f["file"], "overlay")
		}
		if panel > len(d.Panels) {
			continue
		}
		p := &d.Panels[panel-1]
		p.Overlays = slices.Clone(p.Overlays)
		for _, c := range curves {
			series := plan.Overlay{Label: cmp.Or(label, defaultLabel(file)), X: c.X, Y: c.Y, Low: c.Low, High: c.High, Style: style}
			if c.Group != "" {
				series.Label += ", " + groupLabel(c.Group)
			}
			p.Overlays = append(p.Overlays, series)
		}
	}
}

// query reads the keys of an overlay that say what to take from its file.
func (p *problems) query(f map[string]*node) overlay.Query {
	q := overlay.Query{
		X: p.verbatim("x", f["x"]), Y: p.verbatim("y", f["y"]),
		Low: p.verbatim("y_low", f["y_low"]), High: p.verbatim("y_high", f["y_high"]),
		Table:   p.verbatim("table", f["table"]),
		Group:   p.verbatims("group", f["group"]),
		Decimal: decimalMarks[p.choice("decimal", f["decimal"], decimals)],
	}
	if !p.is(mapping, "where", f["where"]) {
		return q
	}
	for _, e := range f["where"].entries {
		e.key.text = e.key.written // two columns may differ in case alone
		c := overlay.Condition{Column: p.verbatim("a column's name", e.key)}
		if e.value.kind == mapping {
			c.From, c.To = p.interval(e.value)
		} else {
			c.Values = p.verbatims(c.Column, e.value)
		}
		q.Where = append(q.Where, c)
	}
	return q
}

func (d *draft) readCurves(path string, query overlay.Query) ([]overlay.Curve, error) {
	text, err := d.files.read(d.input(path), overlay.MaxBytes)
	if err != nil {
		return nil, err
	}
	curves, warnings, err := overlay.Read(path, text, query)
	for _, warning := range warnings {
		// The report keeps the warning, and must not depend on where the spec lies.
		d.warn("%s%s", d.relative(path), strings.TrimPrefix(warning, path))
	}
	return curves, err
}

// groupLabel makes a label of a file's cells, whatever they hold.
func groupLabel(cells string) string {
	words := strings.FieldsFunc(cells, func(r rune) bool { return unicode.IsSpace(r) || unicode.IsControl(r) })
	label := fmt.Sprintf("%.*s", maxLabelLength, strings.Join(words, " "))
	if figures.CheckLabel(label) != nil {
		return strings.NewReplacer("{", "(", "}", ")").Replace(label)
	}
	return label
}

// defaultLabel returns a file's name without its extension.
func defaultLabel(file string) string {
	if name := strings.TrimSuffix(filepath.Base(file), filepath.Ext(file)); name != "" && figures.CheckLabel(name) == nil {
		return name
	}
	return "overlay"
}
