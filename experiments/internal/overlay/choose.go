package overlay

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// choose returns the tables that have the query's columns, or else the one
// that comes nearest, so that it can say what is missing.
func (f *file) choose(tables []*table, q *Query) ([]*table, error) {
	var candidates []*table
	for i, t := range tables {
		t.number = i + 1
		joins := i > 0 && (!t.setOff || t.continues(tables[i-1]))
		section := i > 0 && t.inherit(tables[i-1]) && joins
		switch {
		case q.Table == "" && section: // under one header, so one table unless the user picks a section
			if t.setOff {
				f.warnf(t.start, "the rows from here on are drawn with those above; if they are another table, choose one with `table`")
			}
			whole := candidates[len(candidates)-1]
			whole.data, whole.comments = append(whole.data, t.data...), append(whole.comments, t.comments...)
		case q.Table == "" || t.isCalled(q.Table):
			candidates = append(candidates, t)
		}
	}
	if candidates == nil {
		return nil, f.errorf(nowhere, "no table is called %.40q; give a word of its heading, or its number from 1 to %d", q.Table, len(tables))
	}
	missing := func(t *table) int {
		return len(slices.DeleteFunc(q.selectors(), func(s string) bool { return t.find(s) != nil }))
	}
	if nearest := slices.MinFunc(candidates, func(a, b *table) int { return missing(a) - missing(b) }); missing(nearest) > 0 {
		for _, t := range candidates {
			f.offered = append(f.offered, slices.Concat(t.names...)...)
		}
		return []*table{nearest}, nil
	}
	return slices.DeleteFunc(candidates, func(t *table) bool { return missing(t) > 0 }), nil
}

// continues reports whether the table's data goes on from the one before, with
// only comments between, under a header that is no comment. The programs that
// set data sets off by two empty lines write no such header.
func (t *table) continues(previous *table) bool {
	b := boundary{first: previous.data[0], last: previous.data[len(previous.data)-1], next: line{row: t.data[0]}}
	return previous.header != nil && t.header == nil && len(t.titles) == 0 && !b.startsAgain()
}

// isCalled reports whether name is the table's number, or stands in its heading as whole words.
func (t *table) isCalled(name string) bool {
	if number, err := strconv.Atoi(name); err == nil {
		return number == t.number
	}
	words := regexp.MustCompile(`(?i)(^|[^\pL\pN_])` + regexp.QuoteMeta(strings.ToValidUTF8(name, "")) + `($|[^\pL\pN_])`)
	return words.MatchString(t.text[t.start:t.data[0][0].offset])
}

// inherit gives a table the names of the one before it, unless it has its own.
// A comment may have the table's width by chance, so it replaces the earlier
// names only if it repeats one, or if its delimiters show it to be a header too.
func (t *table) inherit(previous *table) bool {
	words := slices.DeleteFunc(slices.Clone(t.header), func(c cell) bool { return !isWord(c.text) })
	if previous.names == nil || len(words) > 1 || t.doubtful {
		return false
	}
	repeats := slices.ContainsFunc(t.names, func(r row) bool {
		return slices.ContainsFunc(r, func(c cell) bool { return c.text != "" && previous.names[0].named(c.text) != nil })
	})
	if repeats || (t.names != nil && t.delimiter != blanks && previous.header == nil) {
		return false
	}
	t.header, t.names = previous.header, previous.names
	return true
}
