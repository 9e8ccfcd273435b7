package overlay

import (
	"slices"
	"strings"
)

// arrange divides the rows into titles, header and data, and checks their shape.
func (t *Table) arrange(rows, comments []row) error {
	if !slices.ContainsFunc(rows, row.hasNumber) {
		return t.errorf(nowhere, "the file has no rows of numbers in columns separated by commas, semicolons, tabs or spaces")
	}
	t.width = usualWidth(rows)
	t.numeric = numericColumns(rows, t.width)
	t.findHeader(rows)
	if t.header == nil {
		t.findCommentedHeader(comments)
	}

	f := faults{table: t}
	t.checkTop(&f)
	for _, r := range t.data {
		if !t.hasWidth(r) {
			f.addf(r[min(len(r)-1, t.width)].offset, "expected %d cells as in the other rows, found %d%s", t.width, t.cellsFound(r), t.raggedHint(r))
		}
	}
	t.checkComments(&f, comments)
	t.checkFooter(&f)
	return f.err()
}

// usualWidth returns the commonest number of cells in a row, less those that
// trailing delimiters add. Rows of one word are titles, and do not count.
func usualWidth(rows []row) int {
	var count, extent [MaxColumns + 1]int
	usual := 0
	for _, r := range rows {
		if n := len(r); r.extent() > 1 || r.hasNumber() {
			count[n]++
			extent[n] = max(extent[n], r.extent())
			if count[n] > count[usual] {
				usual = n
			}
		}
	}
	return extent[usual]
}

// numericColumns reports for each column whether numbers are at least as common
// as words, over the rows that hold any number.
func numericColumns(rows []row, width int) []bool {
	numbers, words := make([]int, width), make([]int, width)
	for _, r := range rows {
		if !r.hasNumber() || len(r) < width || r.extent() > width {
			continue
		}
		for j, c := range r[:width] {
			if looksNumeric(c.text) {
				numbers[j]++
			} else if isWord(c.text) {
				words[j]++
			}
		}
	}
	numeric := make([]bool, width)
	for j := range numeric {
		numeric[j] = numbers[j] > 0 && numbers[j] >= words[j]
	}
	return numeric
}

func (r row) hasNumber() bool {
	return slices.ContainsFunc(r, func(c cell) bool { return looksNumeric(c.text) })
}

// meantAsData reports whether a row holds a number, or nothing but attempts at
// one, such as "5 dB,#DIV/0!".
func (r row) meantAsData() bool {
	return r.hasNumber() || (r.extent() > 1 && !slices.ContainsFunc(r, func(c cell) bool { return isWord(c.text) && !startsAsNumber(c.text) }))
}

func (t *Table) hasWidth(r row) bool { return len(r) >= t.width && r.extent() <= t.width }

func (t *Table) cellsFound(r row) int { return max(r.extent(), min(len(r), t.width)) }

// isRegular reports whether r has the table's width, some number, and no word
// in a column of numbers.
func (t *Table) isRegular(r row) bool {
	if !t.hasWidth(r) {
		return false
	}
	for j, numeric := range t.numeric {
		if numeric && isWord(r[j].text) {
			return false
		}
	}
	return r.hasNumber()
}

// findHeader takes as the header the last row of words above the first regular
// row. All that follows it is data, so that a faulty first row is not lost.
func (t *Table) findHeader(rows []row) {
	start := slices.IndexFunc(rows, t.isRegular)
	if start < 0 {
		start = slices.IndexFunc(rows, row.hasNumber)
	}
	for start > 0 && rows[start-1].meantAsData() {
		start--
	}
	t.titles, t.data = rows[:start], rows[start:]
	switch first := t.data[0]; {
	case start > 0 && rows[start-1].extent() > 1:
		t.titles, t.header = rows[:start-1], rows[start-1]
	case len(t.data) > 1 && t.hasWidth(first) && t.numeric[0] && !looksNumeric(first[0].text) && !isMarker(first[0].text):
		t.header, t.data, t.doubtful = first, t.data[1:], true
	case start > 0 && t.hasWidth(rows[start-1]):
		t.titles, t.header = rows[:start-1], rows[start-1]
	}
}

// findCommentedHeader accepts a header as NumPy and gnuplot write it: "# x,y".
func (t *Table) findCommentedHeader(comments []row) {
	for _, r := range slices.Backward(comments) {
		if r[0].offset < t.data[0][0].offset && t.hasWidth(r) && !r.hasNumber() {
			t.header = r
			return
		}
	}
}

// checkTop refuses data among the titles, and a header that does not match the data.
func (t *Table) checkTop(f *faults) {
	for _, r := range t.titles {
		if looksNumeric(r[0].text) && r.extent() > 1 {
			f.addf(r[0].offset, "this looks like data, but stands above the header; delete it or start the line with #")
		}
	}
	switch {
	case t.header != nil && !t.hasWidth(t.header):
		f.addf(t.header[0].offset, "the header has %d cells but the rows below have %d; if this is a title, start the line with #%s",
			t.cellsFound(t.header), t.width, t.raggedHint(t.header))
	case t.decimal == ',' && t.delimiter == ',' && t.header == nil && !slices.ContainsFunc(t.data, row.hasComma):
		f.addf(t.data[0][0].offset, "with `decimal: comma`, the commas here could be decimal marks or delimiters; separate the columns with semicolons, or add a header")
	}
}

func (r row) hasComma() bool {
	return slices.ContainsFunc(r, func(c cell) bool { return strings.Contains(c.text, ",") })
}

func (t *Table) raggedHint(r row) string {
	switch {
	case t.delimiter == blanks:
		return "; between spaces, put names in quotes and write NaN for a gap"
	case t.delimiter == ',' && r.hasNumber() && r.extent() > t.width:
		return "; a cell that holds a comma needs quotes"
	}
	return ""
}

// checkComments refuses a comment that could be a row whose label starts with
// the comment mark, such as "#1,0.5,2".
func (t *Table) checkComments(f *faults, comments []row) {
	if t.numeric[0] {
		return
	}
	for _, r := range comments {
		if t.isRegular(r) && (t.header == nil || r[0].offset > t.header[0].offset) {
			f.addf(r[0].offset, "this line could be a comment or a row of data; delete it, or put its first cell in quotes")
		}
	}
}

var summaries = []string{"total", "totals", "sum", "mean", "average"}

// checkFooter refuses a last row that sums up the others. Its numbers would
// otherwise be drawn as a point whenever its label's column is not selected.
func (t *Table) checkFooter(f *faults) {
	last, others := t.data[len(t.data)-1], t.data[:len(t.data)-1]
	j := slices.IndexFunc(last, func(c cell) bool { return c.text != "" })
	if !t.hasWidth(last) || !isWord(last[j].text) || len(others) == 0 {
		return
	}
	label := last[j].text
	if slices.ContainsFunc(others, func(r row) bool { return j < len(r) && r[j].text == label }) {
		return
	}
	if (t.numeric[j] && !startsAsNumber(label)) || slices.Contains(summaries, strings.ToLower(strings.TrimSuffix(label, ":"))) {
		f.addf(last[j].offset, "%.40q looks like the start of a footer, not of data; delete the line", label)
	}
}
