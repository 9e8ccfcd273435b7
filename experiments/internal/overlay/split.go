package overlay

import "slices"

// split divides a file into tables. Between two rows of data, a new table
// starts where at least two of these signs come together:
//
//   - a line of text, be it a comment or not;
//   - a wide space: two empty lines, or one above text that is no comment;
//   - a row of names that starts as one above does, and goes on differently;
//   - data that starts again, or has another number of columns.
//
// One sign alone is common within a table: a remark, a blank, a repeated run.
func (f *file) split(lines []line) []*table {
	var tables []*table
	start, first := 0, f.firstData(lines)
	names := namesByFirstCell(lines[:first])
	for last := first; ; {
		next := last + 1
		for next < len(lines) && !lines[next].isData() {
			next++
		}
		b := boundary{first: lines[first].row, last: lines[last].row, between: lines[last+1 : next], names: names}
		if next < len(lines) {
			b.next = lines[next]
		}
		switch ends := b.endsTable(); {
		case next == len(lines) && ends: // on text without data
			return append(tables, f.newTable(lines[start:last+1]))
		case next == len(lines):
			return append(tables, f.newTable(lines[start:]))
		case ends:
			tables = append(tables, f.newTable(lines[start:last+1]))
			start, first, names = last+1, next, namesByFirstCell(b.between)
		}
		last = next
	}
}

// firstData returns the index of the first line that cannot be a title.
func (f *file) firstData(lines []line) int {
	whole := table{file: f}
	rows, _ := separate(lines)
	whole.measure(rows)
	first := slices.IndexFunc(lines, func(l line) bool {
		return l.isData() && (whole.isRegular(l.row) || (looksNumeric(l.row[0].text) && l.extent() > 1))
	})
	if first < 0 {
		return len(lines) - 1
	}
	return first
}

func (l line) isData() bool { return !l.comment && l.hasNumber() }

// namesByFirstCell indexes the lines of a heading that could name columns.
func namesByFirstCell(heading []line) map[string]row {
	names := map[string]row{}
	for _, l := range heading {
		if l.extent() > 1 && !l.hasNumber() {
			names[l.firstText()] = l.row
		}
	}
	return names
}

func (r row) firstText() string {
	return r[slices.IndexFunc(r, func(c cell) bool { return c.text != "" })].text
}

// boundary is what lies between two rows of data.
type boundary struct {
	// first and last are the ends of the table's data so far, and names its heading.
	first, last row
	names       map[string]row
	between     []line
	next        line // without cells at the end of the file
}

func (b *boundary) endsTable() bool {
	text, wide, renames := false, b.next.blanksAbove >= 2, false
	for _, l := range b.between {
		wide = wide || l.blanksAbove >= 2
		if !b.isText(l) {
			continue
		}
		text, wide = true, wide || (l.blanksAbove > 0 && !l.comment)
		if above := b.names[l.firstText()]; above != nil && !l.hasNumber() && len(l.row) == len(b.next.row) {
			renames = renames || !slices.EqualFunc(above, l.row, func(a, b cell) bool { return a.text == b.text })
		}
	}
	return (text && (wide || renames)) || ((text || wide) && b.startsAgain())
}

// isText tells a line of words from data that has been commented out, and from
// a row with a label and gaps.
func (b *boundary) isText(l line) bool {
	if l.comment || len(l.row) != len(b.last) {
		return !startsAsNumber(l.firstText())
	}
	for j, c := range l.row {
		if isWord(c.text) && !startsAsNumber(c.text) && looksNumeric(b.last[j].text) {
			return true
		}
	}
	return false
}

// startsAgain reports whether the next row has another width, or takes the
// first column that has changed back to its first value or beyond.
func (b *boundary) startsAgain() bool {
	if b.next.row == nil {
		return false
	}
	if len(b.next.row) != len(b.last) && b.next.extent() != b.last.extent() {
		return true
	}
	for j := range min(len(b.first), len(b.last), len(b.next.row)) {
		first, last, next := roughValue(b.first[j].text), roughValue(b.last[j].text), roughValue(b.next.row[j].text)
		if first < last || first > last {
			return (next-first)*(last-first) <= 0
		}
	}
	return false
}
