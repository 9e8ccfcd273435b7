package overlay

import (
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
	byName := map[string]*group{}
	for _, t := range tables {
		if err := t.checkShape(); err != nil {
			return nil, err
		}
		columns, err := t.columns(q)
		if err != nil {
			return nil, err
		}
		for _, r := range t.data {
			if slices.ContainsFunc(q.Where, func(c Condition) bool { return !c.holds(r[columns[c.Column]].text) }) {
				continue
			}
			name := groupName(r, q.Group, columns)
			g := byName[fold(name)]
			switch {
			case g == nil && len(groups) == MaxCurves:
				return nil, f.errorf(r[0].offset, "group gives more than the limit of %d curves", MaxCurves)
			case g == nil:
				g = &group{table: t, name: name, columns: columns}
				byName[fold(name)], groups = g, append(groups, g)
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
	return slices.ContainsFunc(c.Values, func(v string) bool { return v == text || x == roughValue(v) || fold(v) == fold(text) })
}

// groupName returns a row's values in some columns. A number follows its column's name.
func groupName(r row, selectors []string, columns map[string]int) string {
	var words []string
	for _, selector := range selectors {
		switch text := r[columns[selector]].text; {
		case startsAsNumber(text) && !isWord(text) && isWord(selector):
			words = append(words, selector+" = "+text)
		case text != "":
			words = append(words, text)
		}
	}
	return strings.Join(words, ", ")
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
