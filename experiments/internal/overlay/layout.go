package overlay

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
)

// table is a heading over rows of data.
type table struct {
	*file
	// number counts the file's tables from 1, and start is the offset of its first line.
	number, start int
	// setOff says that two empty lines stand above it, as between gnuplot's data sets.
	setOff bool

	width   int
	numeric []bool // for each column: whether most of its entries are numbers
	// titles and header are the heading's rows other than comments. The header
	// is the last of them, if it could name the columns.
	titles   []row
	header   row
	comments []row
	// names holds the rows of the heading that name the columns, from the data upwards.
	names []row
	// doubtful says that the header holds numbers, so that it could also be a
	// faulty first row of data.
	doubtful bool
	// rowNames says that the header has been given an empty first cell.
	rowNames bool
	data     []row
}

// newTable divides lines, of which at least one holds a number, into a heading and data.
func (f *file) newTable(lines []line) *table {
	t := &table{file: f, start: lines[0].row[0].offset, setOff: lines[0].blanksAbove >= 2}
	var rows []row
	rows, t.comments = separate(lines)
	t.measure(rows)
	t.findHeader(rows)
	t.findNames()
	return t
}

// separate returns the lines that are no comments, and those that are.
func separate(lines []line) (rows, comments []row) {
	for _, l := range lines {
		if l.comment {
			comments = append(comments, l.row)
		} else {
			rows = append(rows, l.row)
		}
	}
	return rows, comments
}

func (t *table) measure(rows []row) {
	t.width = usualWidth(rows)
	t.numeric = numericColumns(rows, t.width)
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

func (t *table) hasWidth(r row) bool { return len(r) >= t.width && r.extent() <= t.width }

func (t *table) cellsFound(r row) int { return max(r.extent(), min(len(r), t.width)) }

// isRegular reports whether r has the table's width, some number, and no word
// in a column of numbers.
func (t *table) isRegular(r row) bool {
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
func (t *table) findHeader(rows []row) {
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

// findNames takes every row of the heading that is as wide as the data for
// names, be it a row of units or one that spans several columns. Comments such
// as "# x y" count where there is no header.
func (t *table) findNames() {
	if t.rowNames = t.hasRowNames(); t.rowNames {
		t.header = append(row{{offset: t.header[0].offset}}, t.header...)
	}
	heading := t.titles
	if t.header != nil {
		t.names = []row{t.header}
	} else {
		heading = slices.Concat(heading, t.comments)
	}
	for _, r := range slices.Backward(heading) {
		if r[0].offset < t.data[0][0].offset && t.hasWidth(r) && !r.hasNumber() {
			t.names = append(t.names, r)
		}
	}
	for i := range len(t.names) - 1 {
		t.names = append(t.names, joinNames(t.names[i+1], t.names[i]))
	}
}

// joinNames returns the names of two rows read together, such as "SNR (dB)". An
// upper name also spans the empty cells to its right.
func joinNames(upper, lower row) row {
	joined, span := slices.Clone(lower), ""
	for j := range min(len(upper), len(lower)) {
		if span = cmp.Or(upper[j].text, span); span != "" && lower[j].text != "" {
			joined[j].text = span + " " + lower[j].text
		}
	}
	return joined
}

// hasRowNames reports whether the header leaves out a first column that names
// the rows, as R's does: with words that all differ, with numbers in quotes, or
// by counting.
func (t *table) hasRowNames() bool {
	if t.header == nil || len(t.header) != t.width-1 {
		return false
	}
	seen := map[string]bool{}
	for i, r := range t.data {
		name := r[0].text
		counts := name == strconv.Itoa(i) || name == strconv.Itoa(i+1)
		if seen[name] || !(isWord(name) || t.quoted(r[0]) || counts) {
			return false
		}
		seen[name] = true
	}
	return true
}

func (f *file) quoted(c cell) bool { return strings.HasPrefix(f.text[c.offset:], `"`) }
