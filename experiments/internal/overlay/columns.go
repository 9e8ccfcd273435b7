package overlay

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"harqlab/internal/text/suggest"
)

// Columns returns the values of the selected columns, one for each row of data,
// with NaN at gaps. A selector is a name in the header, matched exactly or else
// without regard to case and spacing; failing that, it is a column's number
// from 1.
func (t *Table) Columns(selectors ...string) ([][]float64, error) {
	f := faults{table: t}
	var columns []int
	for _, selector := range selectors {
		if j, ok := t.find(&f, selector); ok {
			columns = append(columns, j)
		}
	}
	if t.doubtful && !slices.ContainsFunc(selectors, t.namesWord) {
		f.addf(t.header[0].offset, "this row could be a header or faulty data; select a column by a name in it that is no number, or start the line with #")
	}
	notation := t.notation(columns)
	values := make([][]float64, len(columns))
	for k, j := range columns {
		if earlier := slices.Index(columns, j); earlier < k {
			values[k] = slices.Clone(values[earlier])
		} else {
			values[k] = t.read(&f, j, notation)
		}
	}
	if err := f.err(); err != nil {
		return nil, err
	}
	return values, nil
}

func (t *Table) read(f *faults, column int, n notation) []float64 {
	if !slices.ContainsFunc(t.data, func(r row) bool { return looksNumeric(r[column].text) }) {
		first := t.data[0][column]
		f.addf(first.offset, "column %d holds no numbers; its first cell is %.40q", column+1, first.text)
		return nil
	}
	values := make([]float64, len(t.data))
	for i, r := range t.data {
		var err error
		if values[i], err = n.readNumber(r[column].text); err != nil {
			f.addf(r[column].offset, "%v", err)
		}
	}
	return values
}

// find returns the index of the selected column, or records why there is none.
func (t *Table) find(f *faults, selector string) (int, bool) {
	switch matches := t.header.named(selector); {
	case len(matches) == 1:
		return matches[0], true
	case len(matches) > 1:
		f.addf(t.header[matches[1]].offset, "%.40q names both column %d and column %d; select one by its number", selector, matches[0]+1, matches[1]+1)
		return 0, false
	}
	number, err := strconv.Atoi(strings.TrimSpace(selector))
	switch {
	case err != nil:
		t.explainUnknown(f, selector)
	case number < 1 || number > t.width:
		f.addf(t.data[0][0].offset, "there is no column %d: the columns are numbered 1 to %d", number, t.width)
	default:
		return number - 1, true
	}
	return 0, false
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

// fold removes the differences of case, spacing and Unicode composition.
func fold(name string) string {
	return strings.ToLower(norm.NFKC.String(strings.Join(strings.Fields(name), "")))
}

// namesWord reports whether the selector is a name in the header and no number.
func (t *Table) namesWord(selector string) bool {
	matches := t.header.named(selector)
	return len(matches) > 0 && isWord(t.header[matches[0]].text)
}

func (t *Table) explainUnknown(f *faults, selector string) {
	if t.header == nil {
		f.addf(t.data[0][0].offset, "no column is named %.40q, since the file has no header; select it by its number, 1 to %d", selector, t.width)
		return
	}
	if n := len(t.titles); n > 0 && t.hasWidth(t.titles[n-1]) && t.titles[n-1].named(selector) != nil {
		f.addf(t.header[0].offset, "this row of text stands between the data and the name %.40q on line %d; delete it or start the line with #",
			selector, t.line(t.titles[n-1][0].offset))
		return
	}
	const maxListed = 40
	var names, listed []string
	for _, c := range t.header {
		if c.text != "" {
			names = append(names, fmt.Sprintf("%.100s", c.text))
		}
	}
	for _, name := range names[:min(len(names), maxListed)] {
		listed = append(listed, strconv.Quote(name))
	}
	if len(names) > maxListed {
		listed = append(listed, "...")
	}
	hint := ""
	if nearest := suggest.Nearest(selector, names); nearest != "" {
		hint = fmt.Sprintf("; did you mean %q?", nearest)
	}
	f.addf(t.header[0].offset, "no column is named %.40q among %s%s", selector, strings.Join(listed, ", "), hint)
}
