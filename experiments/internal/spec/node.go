package spec

import (
	"fmt"
	"slices"
	"strings"

	"harqlab/internal/text/textfile"
)

// position is a place in a spec, or a flag.
type position struct {
	file         string
	line, column int
}

type kind int

const (
	empty kind = iota
	scalar
	list
	mapping
	spoilt // wrong in a way that has been reported
)

// node is a YAML value with its aliases and merge keys expanded. Reading a
// scalar rewrites its text in the standard spelling.
type node struct {
	kind    kind
	at      position
	text    string
	written string // a key before it was put in lower case
	plain   bool   // written without quotes
	prose   bool   // read as text, so not to be printed as a number or a word of YAML
	items   []*node
	entries []entry
}

type entry struct{ key, value *node }

// each returns the items of a list, or else the node itself: wherever a list is
// expected, one item may stand alone.
func (n *node) each() []*node {
	switch {
	case n == nil:
		return nil
	case n.kind == list:
		return n.items
	}
	return []*node{n}
}

// problems collects errors, so that all can be reported at once.
type problems struct {
	errors []*textfile.Error
	// count includes the errors that were repeats, or past maxErrors.
	count int
	// doubts are warnings with their places, which do not stop a run.
	doubts []string
}

func (p *problems) add(at position, cause string) {
	p.count++
	e := textfile.Error{File: at.file, Line: at.line, Column: at.column, Cause: cause}
	repeat := slices.ContainsFunc(p.errors, func(old *textfile.Error) bool { return *old == e })
	if !repeat && len(p.errors) < maxErrors {
		p.errors = append(p.errors, &e)
	}
}

// fail reports a fault at a node, in the manner of [fmt.Sprintf].
func (p *problems) fail(n *node, format string, args ...any) {
	p.add(n.at, fmt.Sprintf(format, args...))
}

// Error lists the errors file by file and from top to bottom, one on each line.
func (p *problems) Error() string {
	var files []string
	for _, e := range p.errors {
		files = append(files, e.File)
	}
	sorted := slices.Clone(p.errors)
	slices.SortStableFunc(sorted, func(a, b *textfile.Error) int {
		return slices.Compare([]int{slices.Index(files, a.File), a.Line, a.Column}, []int{slices.Index(files, b.File), b.Line, b.Column})
	})
	var lines []string
	for _, e := range sorted {
		lines = append(lines, e.Error())
	}
	if len(sorted) == maxErrors {
		lines = append(lines, fmt.Sprintf("stopped after %d errors", maxErrors))
	}
	return strings.Join(lines, "\n")
}
