package param

import (
	"slices"
	"strings"
	"sync"
)

// Settings holds a value, given or not, for every parameter.
type Settings [Count]Value

// Apply lays the given values of top over s. Powers and SNR say the same
// thing, so that either takes the other's place. A whole list takes the place
// of the single rounds below it.
func (s *Settings) Apply(top *Settings) {
	for id := range Count {
		if top[id].whole() {
			s[id], s[id.Twin()] = Value{}, Value{}
		}
	}
	for id := range Count {
		if top[id].whole() {
			s.Put(Key{ID: id}, top[id])
		}
		for _, p := range top[id].allPins() {
			s.Put(Key{id, p.round}, Number(p.number))
		}
	}
}

// Twin returns the parameter that says the same as id in another unit, or id.
func (id ID) Twin() ID {
	switch id {
	case Powers:
		return SNR
	case SNR:
		return Powers
	}
	return id
}

// FillDefaults drops each value that was taken back with its Unset word, and
// gives each missing parameter its default, if it has one.
func (s *Settings) FillDefaults() {
	fallback := defaults()
	for id := range Count {
		if v := &s[id]; !v.whole() || (v.Word != "" && v.Word == id.Def().Unset) {
			v.Word, v.Numbers = fallback[id].Word, fallback[id].Numbers
		}
	}
}

var defaults = sync.OnceValue(func() *Settings {
	var s Settings
	for id := range Count {
		if p := id.Def(); p.Default != "" {
			v, err := p.Parse(p.Default)
			if err != nil {
				panic("param: default of " + p.Name + ": " + err.Error())
			}
			s[id] = v
		}
	}
	return &s
})

// Changed reports whether a parameter is given, and is not its default.
func (s *Settings) Changed(id ID) bool { return s[id].Given() && !s[id].Equal(defaults()[id]) }

// Notable reports whether a parameter is worth listing: it is given and, if it
// is Optional, not at its default.
func (s *Settings) Notable(id ID) bool { return s[id].Given() && (!id.Def().Optional || s.Changed(id)) }

// Pairs returns NAME=VALUE for each notable value, as --set would take it, or nil.
func (s *Settings) Pairs() []string { return slices.Collect(strings.FieldsSeq(s.Text())) }

// Text returns the [Settings.Pairs] with spaces between them.
func (s *Settings) Text() string {
	const usualLength = 256
	var text strings.Builder
	text.Grow(usualLength)
	for id := range Count {
		if !s.Notable(id) {
			continue
		}
		for k := range s.Keys(id) {
			for _, part := range [...]string{" ", k.String(), "=", strings.ReplaceAll(s.Get(k).String(), " ", ",")} {
				text.WriteString(part)
			}
		}
	}
	return strings.TrimPrefix(text.String(), " ")
}
