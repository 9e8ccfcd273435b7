package param

import (
	"strings"
	"sync"
)

// Settings holds a value, given or not, for every parameter.
type Settings [Count]Value

// Apply lays the given values of top over s. Powers and SNR say the same
// thing, so that either takes the other's place.
func (s *Settings) Apply(top *Settings) {
	for id := range Count {
		if top[id].Given() {
			s[id.Twin()] = Value{}
		}
	}
	for id := range Count {
		if top[id].Given() {
			s[id] = top[id]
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
		if word := s[id].Word; word != "" && word == id.Def().Unset {
			s[id] = Value{}
		}
		if !s[id].Given() {
			s[id] = fallback[id]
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

// Pairs returns NAME=VALUE for each given value, as --set would take it.
func (s *Settings) Pairs() []string {
	var pairs []string
	for id := range Count {
		if s[id].Given() {
			pairs = append(pairs, id.String()+"="+strings.ReplaceAll(s[id].String(), " ", ","))
		}
	}
	return pairs
}
