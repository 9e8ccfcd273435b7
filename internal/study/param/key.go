package param

import (
	"fmt"
	"iter"
	"math"
	"slices"
	"strconv"
	"strings"
)

// Key names a parameter or, as in power_2, one round of a list.
type Key struct {
	ID ID
	// Round counts from 1. It is 0 for the whole parameter.
	Round int
}

// LookupKey is [Lookup] for a name that may be that of one round.
func LookupKey(name string) (Key, error) {
	for id := range All() {
		stem := id.Def().Stem
		number, ok := strings.CutPrefix(strings.ToLower(name), stem+"_")
		round, err := strconv.Atoi(number)
		switch {
		case stem == "" || !ok || err != nil:
		case round < 1 || round > MaxRounds:
			return Key{}, fmt.Errorf("%s: rounds count from 1 to %d", name, MaxRounds)
		default:
			return Key{id, round}, nil
		}
	}
	id, err := Lookup(name)
	return Key{ID: id}, err
}

// String returns the key's name.
func (k Key) String() string {
	if k.Round == 0 {
		return k.ID.String()
	}
	return k.ID.Def().Stem + "_" + strconv.Itoa(k.Round)
}

// Flag returns the key's name as a flag, without the dashes in front.
func (k Key) Flag() string { return strings.ReplaceAll(k.String(), "_", "-") }

// Def returns the declaration, which for one round takes one number.
func (k Key) Def() *Parameter {
	if k.Round == 0 {
		return k.ID.Def()
	}
	one := *k.ID.Def()
	one.Name, one.List = k.String(), false
	one.Symbol += "_{" + strconv.Itoa(k.Round) + "}"
	return &one
}

// pin is the number that one round of a list was given. Pins are shared and
// never changed.
type pin struct {
	round  int
	number float64
}

// Put sets one key, and leaves all others as they are. A single round takes the
// place of that round in the whole list, whichever is put first.
func (s *Settings) Put(k Key, v Value) {
	old := &s[k.ID]
	if k.Round == 0 {
		old.Word, old.Numbers = v.Word, v.Numbers
		return
	}
	s.unpin(k)
	s.unpin(Key{k.ID.Twin(), k.Round})
	pins := append(slices.Clone(old.allPins()), pin{k.Round, v.entry(0)})
	slices.SortFunc(pins, func(a, b pin) int { return a.round - b.round })
	old.pins = &pins
}

// Replace is [Settings.Put], but a whole parameter takes its twin's place too.
func (s *Settings) Replace(k Key, v Value) {
	if k.Round == 0 {
		s.Put(Key{ID: k.ID.Twin()}, Value{})
	}
	s.Put(k, v)
}

func (s *Settings) unpin(k Key) {
	pins := slices.DeleteFunc(slices.Clone(s[k.ID].allPins()), func(p pin) bool { return p.round == k.Round })
	if s[k.ID].pins = &pins; len(pins) == 0 {
		s[k.ID].pins = nil
	}
}

// Get returns the value of one key. A round has the number that it was given
// alone, or else the one in the whole list.
func (s *Settings) Get(k Key) Value {
	v := s[k.ID]
	if k.Round == 0 {
		return Value{Word: v.Word, Numbers: v.Numbers}
	}
	x := v.entry(k.Round - 1)
	for _, p := range v.allPins() {
		if p.round == k.Round {
			x = p.number
		}
	}
	switch {
	case x == Optimised:
		return Value{Word: optimised}
	case math.IsNaN(x):
		return Value{}
	}
	return Number(x)
}

// Keys yields each key of a parameter that has been put: the whole, then the rounds.
func (s *Settings) Keys(id ID) iter.Seq[Key] {
	return func(yield func(Key) bool) {
		if s[id].whole() && !yield(Key{ID: id}) {
			return
		}
		for _, p := range s[id].allPins() {
			if !yield(Key{id, p.round}) {
				return
			}
		}
	}
}

// Has reports whether a key has been put.
func (s *Settings) Has(k Key) bool {
	for put := range s.Keys(k.ID) {
		if put == k {
			return true
		}
	}
	return false
}

func (v *Value) allPins() []pin {
	if v.pins == nil {
		return nil
	}
	return *v.pins
}

// entry returns the number of round l, counted from 0, leaving pins aside. One
// number stands for every round. It is NaN if there is none.
func (v Value) entry(l int) float64 {
	switch {
	case v.Word == optimised:
		return Optimised
	case len(v.Numbers) == 1:
		return v.Numbers[0]
	case l < len(v.Numbers):
		return v.Numbers[l]
	}
	return math.NaN()
}
