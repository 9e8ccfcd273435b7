package overlay

import (
	"slices"
	"strings"
)

// checkShape reports the rows that do not fit the table.
func (t *table) checkShape() error {
	f := faults{file: t.file}
	t.checkTop(&f)
	for _, r := range t.data {
		if !t.hasWidth(r) {
			f.addf(r[min(len(r)-1, t.width)].offset, "expected %d cells as in the other rows, found %d%s", t.width, t.cellsFound(r), t.raggedHint(r))
		}
	}
	t.checkComments(&f)
	t.checkFooter(&f)
	// R quotes the rows' names and not its numbers. Any other file could as well lack its last name.
	if first := t.data[0]; t.rowNames && (!t.quoted(first[0]) || !slices.ContainsFunc(first, func(c cell) bool { return !t.quoted(c) })) {
		t.warnf(t.header[0].offset, "the header is one name short, so the first column is taken for the rows' names; name every column to be sure")
	}
	return f.err()
}

// checkTop refuses data among the titles, and a header that does not match the data.
func (t *table) checkTop(f *faults) {
	for _, r := range t.titles {
		if looksNumeric(r[0].text) && r.extent() > 1 {
			f.addf(r[0].offset, "this looks like data, but stands above the header; delete it or start the line with #")
		}
	}
	switch {
	case t.header != nil && !t.hasWidth(t.header):
		f.addf(t.header[0].offset, "the header has %d cells but the rows below have %d; if this is a title, start the line with #%s",
			t.cellsFound(t.header), t.width, t.raggedHint(t.header))
	case t.decimal == ',' && t.delimiter == ',' && t.names == nil && !slices.ContainsFunc(t.data, row.hasComma):
		f.addf(t.data[0][0].offset, "with `decimal: comma`, the commas here could be decimal marks or delimiters; separate the columns with semicolons, or add a header")
	}
}

func (r row) hasComma() bool {
	return slices.ContainsFunc(r, func(c cell) bool { return strings.Contains(c.text, ",") })
}

func (t *table) raggedHint(r row) string {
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
func (t *table) checkComments(f *faults) {
	if t.numeric[0] {
		return
	}
	for _, r := range t.comments {
		if t.isRegular(r) && (t.names == nil || r[0].offset > t.names[0][0].offset) {
			f.addf(r[0].offset, "this line could be a comment or a row of data; delete it, or put its first cell in quotes")
		}
	}
}

var summaries = []string{"total", "totals", "sum", "mean", "average"}

// checkFooter refuses a last row that sums up the others. Its numbers would
// otherwise be drawn as a point whenever its label's column is not selected.
func (t *table) checkFooter(f *faults) {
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
