package search

import (
	"math"
	"slices"

	"harqlab/model"
)

// Logarithms never reach 0 or ∞, so each variable has a range. A design that ends
// on its edge shows that the problem has no optimum.
const (
	// mostRate keeps 2^R within a float64.
	mostRate = 1000
	// rateRange is how far the rate may fall below its start. Over a much wider
	// range the objective would be too flat to follow (TestNoOptimum).
	rateRange = 1e-7
	// ln P stays below mostLogPower, and the SNR above e^−snrRange times the rate.
	mostLogPower, snrRange = 690, 60
	// leastLength is the length of a round that has shrunk to nothing, since a
	// length of 0 is not valid. It is what such a design may lose.
	leastLength = 1e-7
	// A length that is still growing beyond longLength, or that reaches mostLength,
	// is taken to grow without end.
	longLength, mostLength = 1e3, 1e6
)

// fixed marks a coordinate that no variable moves.
const fixed = -1

// variables maps the unknowns x of one descent to designs. A free rate is the
// variable ln(2^R − 1), since the outage of Type I and CC depends only on the
// ratio of each power to 2^R − 1. Powers and lengths are their logarithms, so
// the unit of power is only an offset. Silent rounds stay silent.
type variables struct {
	// base has the values of whatever is fixed.
	base model.Design
	// index gives the variable of each coordinate of [model.Derivatives]: the
	// rate, each power and each length. Uniform powers share one.
	index               []int
	start, lower, upper []float64
	maxPower            float64
}

func (s *searcher) newVariables(d model.Design) variables {
	size := 1 + len(d.Powers) + len(d.Lengths)
	space := make([]float64, 3*size)
	v := variables{
		base: d, index: slices.Repeat([]int{fixed}, size), maxPower: s.MaxPower,
		start: space[:0:size], lower: space[size : size : 2*size], upper: space[2*size : 2*size],
	}
	add := func(coordinate int, x, lower, upper float64) {
		v.index[coordinate] = len(v.start)
		v.start, v.lower, v.upper = append(v.start, max(lower, min(x, upper))), append(v.lower, lower), append(v.upper, upper)
	}
	if s.Rate == 0 {
		add(0, rateVariable(d.Rate), rateVariable(max(s.leastRate, s.logTermRate())), rateVariable(mostRate))
	}
	upper := float64(mostLogPower)
	if s.MaxPower != 0 {
		upper = math.Log(s.MaxPower)
	}
	lower := min(math.Log(s.leastRate/s.channel.Gain(0)), upper) - snrRange
	for l, power := range d.Powers {
		switch {
		case !s.FreePower(l) || power == 0:
		case s.Uniform && l > 0:
			v.index[1+l] = v.index[1]
		default:
			add(1+l, math.Log(power), lower, upper)
		}
	}
	for l, length := range d.Lengths {
		if s.FreeLength(l) && length > leastLength {
			add(1+len(d.Powers)+l, math.Log(length), math.Log(2*leastLength), math.Log(mostLength))
		}
	}
	return v
}

// logTermRate returns the lowest rate that is searched under log_term, and else 0.
// It is a little above the term ln(u)/(2n), which alone would decode a packet
// that is sent with no power.
func (s *searcher) logTermRate() float64 {
	const margin = 1.05
	if !s.LogTerm || s.Blocklength == 0 {
		return 0
	}
	uses, form := s.Blocklength, s.Form()
	for l := 1; l < s.Rounds && s.Scheme == model.IR; l++ {
		uses += s.Blocklength * form.Length(l)
	}
	return margin * math.Log2(uses) / (2 * s.Blocklength)
}

func rateVariable(rate float64) float64 { return math.Log(math.Expm1(rate * math.Ln2)) }

// rateSlopes returns the first and second derivatives of ln R by its variable.
func rateSlopes(rate float64) (first, second float64) {
	nats := rate * math.Ln2
	first = -math.Expm1(-nats) / nats
	return first, first * (math.Exp(-nats) - first)
}

// powerOf and lengthOf return the variable of a round's power and length, or fixed.
func (v *variables) powerOf(l int) int { return v.index[1+l] }

func (v *variables) lengthOf(l int) int {
	if v.base.Lengths == nil {
		return fixed
	}
	return v.index[1+len(v.base.Powers)+l]
}

// design returns the design at x. A power on its limit is exactly max_power.
func (v *variables) design(x []float64) model.Design {
	d := clone(v.base)
	if i := v.index[0]; i != fixed {
		d.Rate = math.Log1p(math.Exp(x[i])) / math.Ln2
	}
	for l := range d.Powers {
		if i := v.powerOf(l); i != fixed {
			if d.Powers[l] = math.Exp(x[i]); v.maxPower != 0 && (x[i] >= v.upper[i] || d.Powers[l] > v.maxPower) {
				d.Powers[l] = v.maxPower
			}
		}
		if i := v.lengthOf(l); i != fixed {
			d.Lengths[l] = math.Exp(x[i])
		}
	}
	return d
}

func clone(d model.Design) model.Design {
	d.Powers, d.Lengths = slices.Clone(d.Powers), slices.Clone(d.Lengths)
	return d
}
