// Package overlay reads a user's own table of numbers, so that it can be drawn
// over a figure. It finds the delimiter, the header and the decimal mark, and
// refuses a file rather than guess a value or drop a row.
//
// A file is a sequence of tables, and a table is a heading over rows of data.
// Reading goes from text to lines (scan.go), to tables (split.go), to each
// table's heading and data (layout.go), to the selected columns (columns.go)
// and rows (rows.go), and to curves (curves.go).
//
// Every error is a [*textfile.Error], or several of them joined.
package overlay

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"harqlab/internal/text/textfile"
)

// The limits of one file.
const (
	MaxBytes   = 64 << 20
	MaxRows    = 1_000_000 // lines of any kind
	MaxColumns = 1000
	MaxCells   = 5_000_000
	MaxCurves  = 200
)

const maxErrors = 20

// Query says what to read from a file. A column is selected by a name above
// it or, failing that, by its number from 1.
type Query struct {
	X, Y string
	// Low and High are the columns of the error bars' ends. Either may be empty.
	Low, High string
	// Table is the number of one table in the file, or a word of its heading.
	// If it is empty, the columns' names must tell the tables apart.
	Table string
	// Where keeps only the rows that meet every condition.
	Where []Condition
	// Group gives one curve for each combination of values in these columns.
	Group []string
	// Decimal is the decimal mark, '.' or ',', or 0 to detect it. Thousands
	// separators are read only when it is given.
	Decimal rune
}

// Condition holds if a column's cell is one of Values or, if there are none, a
// number from From to To inclusive.
type Condition struct {
	Column   string
	Values   []string
	From, To float64
}

// Curve is the points of one group of rows, in the file's order. NaN breaks its line.
type Curve struct {
	// Group names the curve's values in the columns of [Query.Group].
	Group string
	X, Y  []float64
	// Low and High are nil unless the query asks for error bars.
	Low, High []float64
}

// file is a text that is being read.
type file struct {
	name, text string
	decimal    rune
	delimiter  byte
	// offered holds the names in all the tables that the query may mean, for an error to list.
	offered  []cell
	warnings []string
}

// Read returns the curves in a text, as [textfile.Decode] returns it, and any
// doubts about them. The name stands in errors and warnings.
func Read(name, text string, q Query) (curves []Curve, warnings []string, err error) {
	f := &file{name: name, text: text, decimal: q.Decimal}
	switch {
	case q.Decimal != 0 && q.Decimal != '.' && q.Decimal != ',':
		return nil, nil, f.errorf(nowhere, "the decimal mark %q is neither a point nor a comma", q.Decimal)
	case len(text) > MaxBytes:
		return nil, nil, f.errorf(nowhere, "the text is larger than the limit of %d MiB", MaxBytes>>20)
	case strings.Count(strings.TrimSuffix(text, "\n"), "\n") >= MaxRows:
		return nil, nil, f.errorf(nowhere, "the file has more than the limit of %d lines", MaxRows)
	}
	lines, err := f.scan()
	if err != nil {
		return nil, nil, err
	}
	tables, err := f.choose(f.split(lines), &q)
	if err != nil {
		return nil, nil, err
	}
	curves, err = f.curves(tables, &q)
	return curves, f.warnings, err
}

// nowhere is the offset of a fault of the whole file.
const nowhere = -1

// errorf describes a fault at a byte offset of the text.
func (f *file) errorf(offset int, format string, args ...any) error {
	e := &textfile.Error{File: f.name, Cause: fmt.Sprintf(format, args...)}
	if offset != nowhere {
		start := strings.LastIndexByte(f.text[:offset], '\n') + 1
		e.Line, e.Column = f.line(offset), 1+utf8.RuneCountInString(f.text[start:offset])
	}
	return e
}

// warnf records a doubt about the line at a byte offset of the text.
func (f *file) warnf(offset int, format string, args ...any) {
	f.warnings = append(f.warnings, fmt.Sprintf("%s:%d: ", f.name, f.line(offset))+fmt.Sprintf(format, args...))
}

func (f *file) line(offset int) int { return 1 + strings.Count(f.text[:offset], "\n") }

// faults collects a file's first errors, and counts the rest.
type faults struct {
	file    *file
	first   []error
	further int
}

func (f *faults) addf(offset int, format string, args ...any) {
	if len(f.first) == maxErrors {
		f.further++
		return
	}
	f.first = append(f.first, f.file.errorf(offset, format, args...))
}

func (f *faults) err() error {
	all := slices.Clip(f.first)
	if f.further > 0 {
		all = append(all, f.file.errorf(nowhere, "and %d more", f.further))
	}
	return errors.Join(all...)
}
