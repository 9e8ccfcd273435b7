package overlay

import (
	"fmt"
	"math"
	"slices"
	"strings"
)

// group is the rows of one curve.
type group struct {
	*table
	name    string
	rows    []row
	columns map[string]int // by selector
}

// groups returns the rows that the query selects, curve by curve. No curve
// takes rows from two tables.
func (f *file) groups(tables []*table, q *Query) ([]*group, error) {
	var groups []*group
	byKey := map[string]*group{}
	for _, t := range tables {
		if err := t.checkShape(); err != nil {
			return nil, err
		}
		columns, err := t.columns(q)
		if err != nil {
			return nil, err
		}
		t.doubtColumns(q, columns)
		for _, r := range t.data {
			if slices.ContainsFunc(q.Where, func(c Condition) bool { return !c.holds(r[columns[c.Column]].text) }) {
				continue
			}
			name, key := groupName(r, q.Group, columns)
			g := byKey[key]
			switch {
			case g == nil && len(groups) == MaxCurves:
				return nil, f.errorf(r[0].offset, "group gives more than the limit of %d curves", MaxCurves)
			case g == nil:
				g = &group{table: t, name: name, columns: columns}
				byKey[key], groups = g, append(groups, g)
			case g.table != t:
				return nil, f.errorf(t.start, "another table with these columns starts here; choose one with `table: %d`, `table: %d` or a word of its heading", g.number, t.number)
			}
			g.rows = append(g.rows, r)
		}
	}
	return groups, f.checkWhere(tables, q, len(groups) > 0)
}

// holds reports whether a cell meets the condition. Numbers are compared by
// value, and text as names are.
func (c *Condition) holds(text string) bool {
	x := roughValue(text)
	if c.Values == nil {
		return x >= c.From && x <= c.To
	}
	return slices.ContainsFunc(c.Values, func(v string) bool {
		return v == text || x == roughValue(v) || fold(unguarded(v)) == fold(unguarded(text))
	})
}

// unguarded removes the apostrophe that keeps a spreadsheet from running a cell
// as a formula, as in harqlab's own tables.
func unguarded(text string) string {
	if len(text) > 1 && text[0] == '\'' && strings.ContainsRune("=+-@'", rune(text[1])) {
		return text[1:]
	}
	return text
}

// groupName returns a row's values in some columns, where a number follows its
// column's name, and a key that is the same for all spellings of those values.
func groupName(r row, selectors []string, columns map[string]int) (name, key string) {
	var words []string
	for _, selector := range selectors {
		text := unguarded(r[columns[selector]].text)
		switch {
		case startsAsNumber(text) && !isWord(text) && isWord(selector):
			words = append(words, selector+" = "+text)
		case text != "":
			words = append(words, text)
		}
		if x := roughValue(text); !math.IsNaN(x) {
			text = fmt.Sprint(x)
		}
		key += fold(text) + " "
	}
	return strings.Join(words, ", "), key
}

// checkWhere refuses a value that no row has, and conditions that leave no row.
func (f *file) checkWhere(tables []*table, q *Query, anyRow bool) error {
	for _, c := range q.Where {
		var cells []cell
		for _, t := range tables {
			j := t.find(c.Column)[0]
			for _, r := range t.data {
				cells = append(cells, r[j])
			}
		}
		for _, value := range c.Values {
			one := Condition{Values: []string{value}}
			if !slices.ContainsFunc(cells, func(c cell) bool { return one.holds(c.text) }) {
				return f.errorf(nowhere, "where: no row has %.40q in column %.40q, which holds %s", value, c.Column, offer(value, cells))
			}
		}
	}
	if !anyRow {
		return f.errorf(nowhere, "where selects no row")
	}
	return nil
}

// dropOtherCurves removes the rows without a y that are there for another
// curve, so that this one's points join across them. Such a row has a number in
// a column that is missing from some of this curve's points. Any other row
// without a y is a gap, unless gaps would leave no line at all.
func (g *group) dropOtherCurves(x, y int) {
	other := make([]bool, g.width)
	points, neighbours := 0, false
	for i, r := range g.rows {
		if isGap(r[y].text) {
			continue
		}
		points, neighbours = points+1, neighbours || (i > 0 && !isGap(g.rows[i-1][y].text))
		for j := range other {
			other[j] = other[j] || isGap(r[j].text)
		}
	}
	isolated := points > 2 && !neighbours
	g.rows = slices.DeleteFunc(g.rows, func(r row) bool {
		for j := range other {
			if isGap(r[y].text) && j != x && (other[j] || isolated) && looksNumeric(r[j].text) {
				return true
			}
		}
		return false
	})
}
