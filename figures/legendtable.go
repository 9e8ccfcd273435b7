package figures

import "gonum.org/v1/plot/vg"

// maxColumns is the most entries of a legend side by side.
const maxColumns = 8

// table places the entries of a legend in rows and columns.
type table struct {
	byRows bool // entries read across, not down
	widths []vg.Length
	// above and below are each row's reach from the middle of its first line.
	above, below []vg.Length
}

// arrange returns the table with the most columns that fits a width. Where
// the entries come in families, it prefers one that keeps each family together
// in a row or in a column.
func arrange(labels []paragraph, family int, width vg.Length) table {
	n := len(labels)
	var candidates []table
	for columns := min(n, maxColumns); family > 1 && columns > 1; columns-- {
		if columns%family == 0 {
			candidates = append(candidates, newTable(labels, divideUp(n, columns), columns, true))
		} else if rows := family * divideUp(n, columns*family); divideUp(n, rows) == columns {
			candidates = append(candidates, newTable(labels, rows, columns, false))
		}
	}
	for rows := divideUp(n, maxColumns); rows < n; rows++ {
		if columns := divideUp(n, rows); rows == divideUp(n, columns) {
			candidates = append(candidates, newTable(labels, rows, columns, false))
		}
	}
	for _, t := range candidates {
		if t.size().X <= width {
			return t
		}
	}
	return newTable(labels, n, 1, false)
}

func divideUp(a, b int) int { return (a + b - 1) / b }

func newTable(labels []paragraph, rows, columns int, byRows bool) table {
	t := table{byRows, make([]vg.Length, columns), make([]vg.Length, rows), make([]vg.Length, rows)}
	for i, label := range labels {
		row, column := t.cell(i)
		t.widths[column] = max(t.widths[column], sampleWidth+sampleGap+label.width())
		above := vg.Length(legendSize / 2)
		if len(label.lines) > 0 {
			above = label.lines[0].Ascent - label.lines[0].Middle
		}
		t.above[row] = max(t.above[row], above)
		t.below[row] = max(t.below[row], label.height()-above, ringRadius)
	}
	return t
}

func (t table) cell(i int) (row, column int) {
	if t.byRows {
		return i / len(t.widths), i % len(t.widths)
	}
	return i % len(t.above), i / len(t.above)
}

// corner is the distance right and down from the table's top left to a cell's.
func (t table) corner(row, column int) (d vg.Point) {
	for _, w := range t.widths[:column] {
		d.X += w + columnGap
	}
	for r := range row {
		d.Y += t.above[r] + t.below[r] + rowGap
	}
	return d
}

func (t table) size() vg.Point {
	return t.corner(len(t.above), len(t.widths)).Sub(point(columnGap, rowGap))
}

// anchor is the left end of entry i's sample, relative to the table's top left.
func (t table) anchor(i int) vg.Point {
	row, column := t.cell(i)
	d := t.corner(row, column)
	return point(d.X, -d.Y-t.above[row])
}
