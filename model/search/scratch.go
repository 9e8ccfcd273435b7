package search

import (
	"sync"

	"harqlab/model/internal/dense"
	"harqlab/model/internal/sqp"
)

// scratch is the memory of a search. Searches hand it on, since a small one would
// otherwise spend a third of its time allocating. Nothing that a model or the
// caller is given may lie in it, but for the weights of a call to Derivatives.
type scratch struct {
	searcher searcher
	formulas formulas
	// descents holds the first few of a search, of which so many are used.
	descents [4]descent
	used     int
	// arena and solver serve one step at a time, of whichever descent.
	arena  dense.Arena
	solver sqp.Scratch
}

var idleScratch = sync.Pool{New: func() any { return new(scratch) }}

// newDescent returns room for a descent, with arbitrary contents.
func (s *scratch) newDescent() *descent {
	if s.used == len(s.descents) {
		return new(descent)
	}
	s.used++
	return &s.descents[s.used-1]
}

func (s *scratch) release() {
	s.used = 0
	idleScratch.Put(s)
}
