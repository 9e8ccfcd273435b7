package scale

import (
	"math"
	"slices"
)

// Ticks are the marks along a scale, each list in increasing order.
type Ticks struct {
	Major []Tick
	Minor []float64
}

// Tick is a labelled value. In the label, ^{...} is a superscript.
type Tick struct {
	Value float64
	Label string
}

// Least distances between ticks, in points.
const (
	majorSpacing  = 18
	minorSpacing  = 3
	decadeSpacing = 13 // for a decade to be divided
)

// Ticks returns the densest round ticks whose labels stand clear of each other
// on an axis of the given length in points. Room tells the share of the axis
// that a label needs.
func (s Scale) Ticks(length float64, room func(label string) float64) Ticks {
	t := ticker{s, length, room}
	if ticks := t.listed(); len(ticks.Major) > 0 {
		return ticks
	}
	ticks := t.choose()
	if len(ticks.Major) == 0 && s.Whole { // The range holds no whole number.
		t.Whole = false
		ticks = t.choose()
	}
	ticks.Minor = slices.DeleteFunc(ticks.Minor, func(v float64) bool {
		return slices.ContainsFunc(ticks.Major, func(major Tick) bool { return major.Value == v })
	})
	return ticks
}

type ticker struct {
	Scale
	length float64
	room   func(label string) float64
}

// choose marks a log scale by powers of ten, a shorter one by round digits too,
// and the shortest like a linear one.
func (t ticker) choose() Ticks {
	if !t.Log {
		return t.linear()
	}
	powers, span := t.decades(), log10(t.Max)-log10(t.Min)
	if span >= 3 || span > 1.9 && len(powers.Major) >= 2 && !t.Whole {
		return powers
	}
	for _, digits := range [][]int64{{1, 2, 5}, {1, 3}} {
		if ticks := t.withinDecades(digits); len(ticks.Major) >= 3 && t.clear(ticks) {
			return ticks
		}
	}
	if len(powers.Major) >= 2 {
		return powers
	}
	return t.linear()
}

// clear reports whether no labels collide.
func (t ticker) clear(ticks Ticks) bool {
	for i := 1; i < len(ticks.Major); i++ {
		a, b := ticks.Major[i-1], ticks.Major[i]
		if t.Position(b.Value)-t.Position(a.Value) < (t.room(a.Label)+t.room(b.Label))/2 {
			return false
		}
	}
	return true
}

func (t ticker) admits(v float64) bool {
	return t.Contains(v) && (!t.Whole || v == math.Trunc(v))
}

// linear returns evenly spaced ticks. The search ends, at the latest, with a
// step so long that only one tick is left.
func (t ticker) linear() Ticks {
	const mostIntervals = 10
	intervals := max(2, min(t.length/majorSpacing, mostIntervals))
	major := stepAbove(t.Max/intervals - t.Min/intervals)
	if t.Whole && major.exponent < 0 {
		major = step{1, 0}
	}
	for ; ; major = major.next() {
		ticks := Ticks{Major: t.multiples(major)}
		if !t.clear(ticks) {
			continue
		}
		minor := major.part()
		if t.Whole && minor.exponent < 0 {
			minor = step{1, 0}
		}
		if t.length*minor.size()/2/(t.Max/2-t.Min/2) >= minorSpacing {
			for _, tick := range t.multiples(minor) {
				ticks.Minor = append(ticks.Minor, tick.Value)
			}
		}
		return ticks
	}
}

// multiples returns the multiples of a step, all with the same decimals and
// the same power of ten.
func (t ticker) multiples(s step) (ticks []Tick) {
	var counts []int64
	for k := int64(math.Floor(t.Min / s.size())); k <= int64(math.Ceil(t.Max/s.size())); k++ {
		if t.Contains(s.times(k)) {
			counts = append(counts, k)
		}
	}
	if len(counts) == 0 {
		return nil
	}
	largest := s.times(max(-counts[0], counts[len(counts)-1]))
	for _, k := range counts {
		tick := Tick{s.times(k), fixedLabel(s.times(k), max(0, -s.exponent))}
		if k != 0 && !plain(largest) && (s.exponent > 2 || largest < 1 || largest >= 1e9) {
			power := int(math.Floor(log10(largest) + 1e-13))
			tick.Label = scientificLabel(decimal(k*s.digit, s.exponent-power), max(0, power-s.exponent), power)
		}
		ticks = append(ticks, tick)
	}
	return ticks
}

// eachDigit calls f for the values digit × 10^exponent on the scale.
func (t ticker) eachDigit(f func(v float64, digit int64, exponent int), digits ...int64) {
	for exponent := int(math.Floor(log10(t.Min))); exponent <= int(math.Ceil(log10(t.Max))); exponent++ {
		for _, digit := range digits {
			if v := decimal(digit, exponent); t.admits(v) {
				f(v, digit, exponent)
			}
		}
	}
}

func (t ticker) everyDigit() (values []float64) {
	t.eachDigit(func(v float64, _ int64, _ int) { values = append(values, v) }, 1, 2, 3, 4, 5, 6, 7, 8, 9)
	return values
}

// withinDecades labels the given digits in each decade of a short log scale.
func (t ticker) withinDecades(digits []int64) Ticks {
	ticks := Ticks{Minor: t.everyDigit()}
	t.eachDigit(func(v float64, digit int64, exponent int) {
		label := scientificLabel(float64(digit), 0, exponent)
		if digit == 1 {
			label = powerLabel(exponent)
		}
		ticks.Major = append(ticks.Major, Tick{v, label})
	}, digits...)
	if !slices.ContainsFunc(ticks.Major, func(tick Tick) bool { return !plain(tick.Value) }) {
		for i, tick := range ticks.Major {
			ticks.Major[i].Label = fixedLabel(tick.Value, -1)
		}
	}
	return ticks
}

// decades labels every power of ten, or every second, fifth, tenth and so on.
func (t ticker) decades() Ticks {
	perDecade := t.length / (log10(t.Max) - log10(t.Min))
	for stride := (step{1, 0}); ; stride = stride.next() {
		var ticks Ticks
		major, minor := int(stride.size()), 1
		if perDecade < minorSpacing {
			minor = max(1, int(stride.part().size()))
		}
		t.eachDigit(func(v float64, _ int64, exponent int) {
			if exponent%major == 0 {
				ticks.Major = append(ticks.Major, Tick{v, powerLabel(exponent)})
			} else if exponent%minor == 0 {
				ticks.Minor = append(ticks.Minor, v)
			}
		}, 1)
		if major == 1 && perDecade >= decadeSpacing {
			ticks.Minor = t.everyDigit()
		}
		if t.clear(ticks) {
			return ticks
		}
	}
}
