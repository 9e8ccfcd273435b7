package figures

import (
	"bytes"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/floats"
)

// column is one column of a .dat file.
type column struct {
	name, meaning string
	values        []float64
}

// encodeColumns writes every point and cell, whether or not the ranges show it,
// as one table that NaN fills out to a rectangle. The first line names the
// columns, and further comments say what each holds. A series has its own x
// column only if its x differs from the one before. If there are only heat maps,
// a blank line follows each of their rows, as gnuplot's splot wants.
func encodeColumns(p *page) ([]byte, error) {
	columns, notes := p.columns()
	var out bytes.Buffer
	rows := 0
	out.WriteString("#")
	for _, c := range columns {
		rows = max(rows, len(c.values))
		out.WriteString(" " + c.name)
	}
	out.WriteString("\n")
	for i, c := range columns {
		fmt.Fprintf(&out, "# column %d, %s: %s\n", i+1, c.name, c.meaning)
	}
	for _, note := range notes {
		fmt.Fprintf(&out, "# %s\n", note)
	}
	gridWidth := p.commonGridWidth()
	for row := range rows {
		line := out.AvailableBuffer()
		for _, c := range columns {
			v := math.NaN()
			if row < len(c.values) && !math.IsInf(c.values[row], 0) {
				v = c.values[row]
			}
			line = append(strconv.AppendFloat(line, v, 'g', -1, 64), ' ')
		}
		line[len(line)-1] = '\n'
		if gridWidth > 0 && (row+1)%gridWidth == 0 {
			line = append(line, '\n')
		}
		out.Write(line)
	}
	return out.Bytes(), nil
}

// columns returns the table, and a line on each straight reference. Series and
// heat maps are numbered through all panels.
func (p *page) columns() (columns []column, notes []string) {
	n, latest := 0, map[string]column{}
	add := func(stem string, values []float64, meaning ...string) {
		columns = append(columns, column{stem + strconv.Itoa(n), plainList(meaning...), values})
		latest[stem] = columns[len(columns)-1]
	}
	addAxis := func(stem string, values []float64, label string) {
		if old, ok := latest[stem]; !ok || old.meaning != plainList(label) || !floats.Same(old.values, values) {
			add(stem, values, label)
		}
	}
	for _, c := range p.charts {
		panel := c.tag + " " + c.Title
		if m := c.Heat; m != nil {
			n++
			var ys []float64
			for _, y := range m.Y {
				ys = append(ys, slices.Repeat([]float64{y}, len(m.X))...)
			}
			addAxis("x", slices.Repeat(m.X, len(m.Y)), c.X.Label)
			addAxis("y", ys, c.Y.Label)
			add("z", slices.Concat(m.Z...), m.Scale.Label, panel)
		}
		for _, s := range c.Series {
			n++
			addAxis("x", s.X, c.X.Label)
			add("y", s.Y, c.Y.Label, panel, s.Label)
			if len(s.Low) > 0 {
				add("low", s.Low, "low end of the error bar", panel, s.Label)
				add("high", s.High, "high end of the error bar", panel, s.Label)
			}
		}
		for _, r := range c.References {
			axis := "y"
			if r.Vertical {
				axis = "x"
			}
			notes = append(notes, fmt.Sprintf("line at %s = %g: %s", axis, r.Value, plainList(panel, r.Label)))
		}
	}
	return columns, notes
}

// commonGridWidth returns the cells in a row, if the figure holds only heat maps
// that agree in it, and otherwise 0.
func (p *page) commonGridWidth() (width int) {
	for i, c := range p.charts {
		if c.Heat == nil || len(c.Series) > 0 || i > 0 && len(c.Heat.X) != width {
			return 0
		}
		width = len(c.Heat.X)
	}
	return width
}

// plainList joins the labels that are not empty on one line, with a ^ or _ before each script.
func plainList(labels ...string) string {
	var texts []string
	for _, label := range labels {
		var text strings.Builder
		previous := Normal
		for _, span := range ParseLabel(label) {
			if span.Script != previous {
				text.WriteString([...]string{Super: "^", Sub: "_"}[span.Script])
			}
			text.WriteString(span.Text)
			previous = span.Script
		}
		if words := strings.Fields(text.String()); len(words) > 0 {
			texts = append(texts, strings.Join(words, " "))
		}
	}
	return strings.Join(texts, "; ")
}
