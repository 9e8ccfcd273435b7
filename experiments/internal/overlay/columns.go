package overlay

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"harqlab/internal/text/suggest"
)

// plotted returns the selectors of the columns that must hold numbers.
func (q *Query) plotted() []string {
	return slices.DeleteFunc([]string{q.X, q.Y, q.Low, q.High}, func(s string) bool { return s == "" })
}

// selectors returns the selectors of every column that the query needs.
func (q *Query) selectors() []string { return append(q.plotted(), q.choosers()...) }

// choosers returns the selectors of the columns that choose and group the rows.
func (q *Query) choosers() []string {
	all := slices.Clone(q.Group)
	for _, c := range q.Where {
		all = append(all, c.Column)
	}
	return all
}

// columns returns the index of the column that each selector of the query names.
func (t *table) columns(q *Query) (map[string]int, error) {
	f := faults{file: t.file}
	columns := map[string]int{}
	for _, selector := range q.selectors() {
		switch matches := t.find(selector); len(matches) {
		case 0:
			t.explainUnknown(&f, selector)
		case 1:
			columns[selector] = matches[0]
		default:
			f.addf(t.names[0][0].offset, "%.40q names both column %d and column %d; select one by its number", selector, matches[0]+1, matches[1]+1)
		}
	}
	if t.doubtful && !slices.ContainsFunc(q.selectors(), t.namesWord) {
		f.addf(t.header[0].offset, "this row could be a header or faulty data; select a column by a name in it that is no number, or start the line with #")
	}
	return columns, f.err()
}

// doubtColumns warns of selected columns that probably do not hold what the user thinks.
func (t *table) doubtColumns(q *Query, columns map[string]int) {
	if t.rowNames && slices.ContainsFunc(q.plotted(), func(s string) bool { return columns[s] == 0 }) {
		t.warnf(t.header[0].offset, "column 1 holds the rows' names; the header's first name is that of column 2")
	}
	for _, selector := range q.choosers() {
		if blank, merged := t.mergedCell(columns[selector]); merged {
			t.warnf(blank.offset, "column %.40q is empty here; a value does not reach the rows below it, so repeat it in each", selector)
		}
	}
}

// mergedCell returns a column's first empty cell if it looks as a spreadsheet's
// merged cells do when saved: each value stands once, above an empty cell.
func (t *table) mergedCell(j int) (blank cell, merged bool) {
	for i, r := range t.data {
		if r[j].text != "" && (i+1 == len(t.data) || t.data[i+1][j].text != "") {
			return cell{}, false
		}
	}
	if t.data[0][j].text == "" {
		return cell{}, false
	}
	return t.data[1][j], true
}

// find returns the columns that a selector could mean: those of that name in
// the lowest row that has it, or else the one of that number.
func (t *table) find(selector string) []int {
	for _, r := range t.names {
		if matches := r.named(selector); matches != nil {
			return matches
		}
	}
	if number, err := strconv.Atoi(strings.TrimSpace(selector)); err == nil && number >= 1 && number <= t.width {
		return []int{number - 1}
	}
	return nil
}

// named returns the indices of the cells that best match a name.
func (r row) named(name string) []int {
	var exact, loose []int
	folded := fold(name)
	for j, c := range r {
		switch {
		case c.text == "":
		case c.text == name:
			exact = append(exact, j)
		case fold(c.text) == folded:
			loose = append(loose, j)
		}
	}
	if exact != nil {
		return exact
	}
	return loose
}

// fold removes the differences of case, spacing, markdown's emphasis and Unicode composition.
func fold(name string) string {
	return strings.ToLower(norm.NFKC.String(strings.Join(strings.Fields(strings.Trim(name, "*`")), "")))
}

// namesWord reports whether the selector is a name in the header and no number.
func (t *table) namesWord(selector string) bool {
	matches := t.header.named(selector)
	return len(matches) > 0 && isWord(t.header[matches[0]].text)
}

func (t *table) explainUnknown(f *faults, selector string) {
	switch number, err := strconv.Atoi(strings.TrimSpace(selector)); {
	case err == nil:
		f.addf(t.data[0][0].offset, "there is no column %d: the columns are numbered 1 to %d", number, t.width)
	case row(t.offered).named(selector) != nil:
		f.addf(t.start, "the column %.40q is in another table than this one; an overlay takes all its columns from one", selector)
	case t.names == nil:
		f.addf(t.data[0][0].offset, "no column is named %.40q, since the table has no header; select it by its number, 1 to %d", selector, t.width)
	default:
		f.addf(t.names[0][0].offset, "no column is named %.40q among %s", selector, offer(selector, t.offered))
	}
}

// offer lists the texts that some cells hold, and the one that wanted may misspell.
func offer(wanted string, cells []cell) string {
	const maxListed = 40
	var texts, listed []string
	seen := map[string]bool{"": true}
	for _, c := range cells {
		if !seen[c.text] && len(texts) < MaxColumns {
			seen[c.text], texts = true, append(texts, fmt.Sprintf("%.100s", c.text))
		}
	}
	for _, text := range texts[:min(len(texts), maxListed)] {
		listed = append(listed, strconv.Quote(text))
	}
	if len(texts) > maxListed {
		listed = append(listed, "...")
	}
	if nearest := suggest.Nearest(wanted, texts); nearest != "" {
		return fmt.Sprintf("%s; did you mean %q?", strings.Join(listed, ", "), nearest)
	}
	return strings.Join(listed, ", ")
}
