// Package scale fits an axis to data and chooses its ticks, over the whole
// range of float64.
package scale

import (
	"math"
	"sort"
)

// Scale maps values from Min to Max onto positions from 0 to 1.
type Scale struct {
	Min, Max float64
	Log      bool
	// Whole restricts ticks to whole numbers.
	Whole bool
	// Listed, if not nil, holds the only values that get ticks, in increasing order.
	Listed []float64
	// Knots, if not nil, holds two or more increasing values that stand equally
	// far apart. Between them and beyond them the scale is linear or logarithmic.
	Knots []float64
}

// Drawable reports whether v is finite and, on a log axis, positive.
func Drawable(v float64, log bool) bool {
	return math.Abs(v) <= math.MaxFloat64 && (v > 0 || !log)
}

// Contains reports whether v lies on the scale, give or take rounding.
func (s Scale) Contains(v float64) bool {
	const rounding = 1e-9
	return s.Min <= v && v <= s.Max || Drawable(v, s.Log) && math.Abs(s.Position(v)-0.5) <= 0.5+rounding
}

// Position returns the place of a drawable value. It is always finite.
func (s Scale) Position(v float64) float64 {
	const far = 1e9
	low, high := s.warp(s.Min), s.warp(s.Max)
	if low == high { // The ends differ by less than rounding.
		return 0.5
	}
	return max(-far, min((s.warp(v)-low)/(high-low), far))
}

// Value is the inverse of Position, limited to drawable values.
func (s Scale) Value(position float64) float64 {
	low, high := s.warp(s.Min), s.warp(s.Max)
	w := low + position*(high-low)
	if s.Knots != nil {
		k := int(max(0, min(w, float64(len(s.Knots)-2))))
		return s.between(k).Value(w - float64(k))
	}
	if s.Log {
		half := math.Exp2(w / 2)
		return max(math.SmallestNonzeroFloat64, min(half*half, math.MaxFloat64))
	}
	return max(-math.MaxFloat64, min(4*w, math.MaxFloat64))
}

// warp makes the scale linear, with room for differences not to overflow.
func (s Scale) warp(v float64) float64 {
	switch {
	case s.Knots != nil:
		k := max(0, min(sort.SearchFloat64s(s.Knots, v), len(s.Knots)-1)-1)
		return float64(k) + s.between(k).Position(v)
	case s.Log:
		return math.Log2(v)
	}
	return v / 4
}

// between is the plain scale from knot k to the next.
func (s Scale) between(k int) Scale { return Scale{Min: s.Knots[k], Max: s.Knots[k+1], Log: s.Log} }

// log10 is right for subnormal numbers too, unlike math.Log10 on amd64.
func log10(v float64) float64 { return math.Log2(v) * (math.Ln2 / math.Ln10) }

// resolves reports whether the ends differ by more than the given share.
func (s Scale) resolves(share float64) bool {
	const least = 1e-305 // below this, steps between ticks lose digits
	if s.Log {
		return s.Max/s.Min > 1+share && (s.Max-s.Min > least || s.Max/s.Min >= 100)
	}
	return s.Max-s.Min > max(least, share*math.Abs(s.Min), share*math.Abs(s.Max))
}

// Extent is the range of the drawable values added to it.
type Extent struct {
	Log       bool
	low, high float64
	used      bool
}

// Add widens the extent to hold those of the values that are drawable.
func (e *Extent) Add(values ...float64) {
	for _, v := range values {
		switch {
		case !Drawable(v, e.Log):
		case !e.used:
			e.low, e.high, e.used = v, v, true
		case v < e.low:
			e.low = v
		case v > e.high:
			e.high = v
		}
	}
}

// Empty reports whether no drawable value was added.
func (e Extent) Empty() bool { return !e.used }

// Within reports whether every value lies from low to high.
func (e Extent) Within(low, high float64) bool { return !e.used || low <= e.low && e.high <= high }
