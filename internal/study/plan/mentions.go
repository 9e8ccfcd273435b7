package plan

import (
	"slices"

	"harqlab/internal/study/param"
)

// Mentions reports whether the spec gives a parameter for any point of the experiment.
func (e *Experiment) Mentions(id param.ID) bool {
	first := e.Settings(0)
	return first[id].Given() || slices.ContainsFunc(e.Series, func(s Series) bool { return s.Settings[id].Given() })
}
