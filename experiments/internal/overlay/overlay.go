// Package overlay reads a user's own table of numbers, so that it can be drawn
// over a figure. It finds the delimiter, the header and the decimal mark, and
// refuses a file rather than guess a value or drop a row.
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
)

const maxErrors = 20

// Options settle what a file may leave open.
type Options struct {
	// Decimal is the decimal mark, '.' or ',', or 0 to detect it. Thousands
	// separators are read only when it is given.
	Decimal rune
}

// Table is a file split into cells. It is safe for concurrent use.
type Table struct {
	name, text string
	decimal    rune
	delimiter  byte
	width      int
	numeric    []bool // for each column: whether most of its entries are numbers
	titles     []row
	header     row // without cells if the file has none
	// doubtful says that the header holds numbers, so that it could also be a
	// faulty first row of data.
	doubtful bool
	data     []row
}

// Parse splits text, as [textfile.Decode] returns it, into a table. The name
// stands in errors. Faults in the table's shape are reported here, and those in
// its values by [Table.Columns], since only selected columns need be numbers.
func Parse(name string, opts Options, text string) (*Table, error) {
	t := &Table{name: name, text: text, decimal: opts.Decimal}
	switch {
	case opts.Decimal != 0 && opts.Decimal != '.' && opts.Decimal != ',':
		return nil, t.errorf(nowhere, "the decimal mark %q is neither a point nor a comma", opts.Decimal)
	case len(text) > MaxBytes:
		return nil, t.errorf(nowhere, "the text is larger than the limit of %d MiB", MaxBytes>>20)
	case strings.Count(strings.TrimSuffix(text, "\n"), "\n") >= MaxRows:
		return nil, t.errorf(nowhere, "the file has more than the limit of %d lines", MaxRows)
	}
	rows, comments, err := t.split()
	if err != nil {
		return nil, err
	}
	if err := t.arrange(rows, comments); err != nil {
		return nil, err
	}
	return t, nil
}

// nowhere is the offset of a fault of the whole file.
const nowhere = -1

// errorf describes a fault at a byte offset of the text.
func (t *Table) errorf(offset int, format string, args ...any) error {
	e := &textfile.Error{File: t.name, Cause: fmt.Sprintf(format, args...)}
	if offset != nowhere {
		start := strings.LastIndexByte(t.text[:offset], '\n') + 1
		e.Line, e.Column = t.line(offset), 1+utf8.RuneCountInString(t.text[start:offset])
	}
	return e
}

func (t *Table) line(offset int) int { return 1 + strings.Count(t.text[:offset], "\n") }

// faults collects a table's first errors, and counts the rest.
type faults struct {
	table   *Table
	first   []error
	further int
}

func (f *faults) addf(offset int, format string, args ...any) {
	if len(f.first) == maxErrors {
		f.further++
		return
	}
	f.first = append(f.first, f.table.errorf(offset, format, args...))
}

func (f *faults) err() error {
	all := slices.Clip(f.first)
	if f.further > 0 {
		all = append(all, f.table.errorf(nowhere, "and %d more", f.further))
	}
	return errors.Join(all...)
}
