package spec

import (
	"slices"

	"harqlab/internal/study/param"
)

// layer is the parameter values that one part of a spec gives, such as defaults
// or a series. Its methods return new layers, so that layers can be shared.
type layer []given

// given is a value and its place. The value is zero if it has been reported as wrong.
type given struct {
	key   param.Key
	value param.Value
	at    position
}

// same reports whether two keys set the same thing, if perhaps in other units.
func same(a, b param.Key) bool { return a.Round == b.Round && (a.ID == b.ID || a.ID == b.ID.Twin()) }

// covers reports whether a sets all that b does, as powers covers power_db_2.
func covers(a, b param.Key) bool { return same(a, b) || same(a, param.Key{ID: b.ID}) }

// under returns l with top laid over it.
func (l layer) under(top layer) layer {
	return append(l.without(func(k param.Key) bool { return top.has(k, covers) }), top...)
}

func (l layer) without(drop func(param.Key) bool) layer {
	return slices.DeleteFunc(slices.Clone(l), func(g given) bool { return drop(g.key) })
}

// has reports whether some key of the layer stands in a relation to k.
func (l layer) has(k param.Key, related func(a, b param.Key) bool) bool {
	return slices.ContainsFunc(l, func(g given) bool { return related(g.key, k) })
}

// find returns the strongest value of a parameter or of one of its rounds.
func (l layer) find(id param.ID) (g given, ok bool) {
	for _, g := range slices.Backward(l) {
		if g.key.ID == id {
			return g, true
		}
	}
	return given{}, false
}

// refused reports whether a value has been reported as wrong.
func (g given) refused() bool { return !g.value.Given() }

func (l layer) settings() *param.Settings {
	var s param.Settings
	for _, g := range l {
		if !g.refused() {
			s.Put(g.key, g.value)
		}
	}
	return &s
}
