package spec

import (
	"path/filepath"
	"slices"
	"strings"

	"harqlab/experiments/internal/overlay"
	"harqlab/figures"
	"harqlab/internal/study/plan"
)

var decimalMarks = map[string]rune{"point": '.', "comma": ','}

// readOverlays reads the user's own data into the panels.
func (d *draft) readOverlays(n *node) {
	for _, item := range d.items("overlay", n, maxEntries) {
		f := d.fields(overlayObject, item)
		file, x, y := d.verbatim("file", f["file"]), d.verbatim("x", f["x"]), d.verbatim("y", f["y"])
		series := plan.Overlay{Label: d.text("label", f["label"], maxLabelLength), Style: d.style(f["style"])}
		options := overlay.Options{Decimal: decimalMarks[d.choice("decimal", f["decimal"], decimals)]}
		panel := max(1, d.wholeNumber("panel", f["panel"], max(1, len(d.Panels))))
		if file == "" || x == "" || y == "" {
			continue
		}
		columns, err := d.readColumns(beside(item.at.file, file), options, x, y)
		if err != nil {
			d.addFrom(err, f["file"], "overlay")
			continue
		}
		series.X, series.Y = columns[0], columns[1]
		if series.Label == "" {
			series.Label = defaultLabel(file)
		}
		if panel <= len(d.Panels) {
			p := &d.Panels[panel-1]
			p.Overlays = append(slices.Clone(p.Overlays), series)
		}
	}
}

func (d *draft) readColumns(path string, options overlay.Options, x, y string) ([][]float64, error) {
	text, err := d.files.read(d.input(path), overlay.MaxBytes)
	if err != nil {
		return nil, err
	}
	table, err := overlay.Parse(path, options, text)
	if err != nil {
		return nil, err
	}
	return table.Columns(x, y)
}

// defaultLabel returns a file's name without its extension.
func defaultLabel(file string) string {
	if name := strings.TrimSuffix(filepath.Base(file), filepath.Ext(file)); name != "" && figures.CheckLabel(name) == nil {
		return name
	}
	return "overlay"
}
