package search

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"harqlab/model"
)

// solver holds a problem in the form that the search solves. With a target
// outage α for the last round, and R = T₀/(1 − α) unless the rate is fixed,
//
//	minimise −ln η over ln P and logit α, such that p_L = α and α ≤ maxOutage.
type solver struct {
	model.Problem
	oracle *oracle
	// maxOdds bounds logit α. It is +∞ if outage is not constrained.
	maxOdds float64
}

// maxLevel keeps a power within the range of a float64.
const maxLevel = 690

// point is a design in the search's variables. Its slices are never modified.
type point struct {
	// active lists the rounds that are not silent, in order.
	active []int
	// levels holds ln P for each active round, or one for all if powers are uniform.
	levels []float64
	// odds is logit α.
	odds float64

	// outage has an entry for each active round.
	outage []float64
	// cost is −ln η, were the outage α, and excess is logit p_L − logit α.
	cost, excess float64
	lever
	// radius bounds the next step.
	radius    float64
	converged bool
}

// lever is a way to change the excess, by raising some or all of the levels.
type lever struct {
	// direction has an entry from 0 to 1 for each level. If it is nil, all are 1.
	direction []float64
	// response estimates the change in the excess for a unit pull, and price the
	// cost of removing a unit of excess.
	response, price float64
}

// merit estimates the cost once the excess is removed.
func (pt point) merit() float64 { return pt.cost + pt.price*pt.excess }

// variable returns the index in levels of the k-th active round.
func (pt point) variable(k int) int { return min(k, len(pt.levels)-1) }

func (pt point) power(k int) float64 { return math.Exp(pt.levels[pt.variable(k)]) }

// reach returns the probability that the k-th active round is sent.
func (pt point) reach(k int) float64 {
	if k == 0 {
		return 1
	}
	return pt.outage[k-1]
}

func (pt point) averagePower() (sum float64) {
	for k := range pt.active {
		sum += pt.reach(k) * pt.power(k)
	}
	return sum
}

// pulled returns the point moved along its lever, not yet evaluated.
func (pt point) pulled(shift float64) point {
	pt.levels = slices.Clone(pt.levels)
	if pt.direction == nil {
		floats.AddConst(shift, pt.levels)
	} else {
		floats.AddScaled(pt.levels, shift, pt.direction)
	}
	return pt
}

// without returns the point with its k-th active round silent, not yet evaluated.
func (pt point) without(k int) point {
	pt.active = slices.Delete(slices.Clone(pt.active), k, k+1)
	pt.levels = slices.Delete(slices.Clone(pt.levels), k, k+1)
	pt.direction = nil
	return pt
}

// with returns the point with a silent round made active, not yet evaluated.
func (pt point) with(round int, level float64) point {
	k, _ := slices.BinarySearch(pt.active, round)
	pt.active = slices.Insert(slices.Clone(pt.active), k, round)
	pt.levels = slices.Insert(slices.Clone(pt.levels), k, level)
	pt.direction = nil
	return pt
}

func (pt point) design(rounds int, rate float64) model.Design {
	d := model.Design{Powers: make([]float64, rounds), Rate: rate}
	for k, round := range pt.active {
		d.Powers[round] = pt.power(k)
	}
	return d
}

func (s *solver) rate(pt point) float64 {
	if s.Rate != 0 {
		return s.Rate
	}
	const roundUp = 1 + 0x1p-51 // keeps R·(1 − α) ≥ T₀ where α is below the resolution of R
	return s.MinGoodput * (1 + math.Exp(pt.odds)) * roundUp
}

// evaluate fills in the outage, the cost and the excess.
func (s *solver) evaluate(pt point) (point, error) {
	if !(floats.Norm(pt.levels, math.Inf(1)) < maxLevel) {
		return pt, errInfeasible
	}
	pt.outage = make([]float64, len(pt.active))
	rate := s.rate(pt)
	if err := s.oracle.estimate(pt, rate, pt.outage); err != nil {
		return pt, err
	}
	pt.cost = math.Log(pt.averagePower()/rate) + math.Log1p(math.Exp(pt.odds))
	pt.excess = logit(pt.outage[len(pt.outage)-1]) - pt.odds
	return pt, nil
}

// restore pulls the lever until |excess| ≤ tolerance, by the secant
// method within a bracket.
func (s *solver) restore(pt point, tolerance float64) (point, error) {
	const maxSteps = 80
	low, high, stride := math.Inf(-1), math.Inf(1), 2.0 // relative to pt
	var shift, before float64
	for range maxSteps {
		var err error
		if pt, err = s.evaluate(pt); err != nil {
			return pt, err
		}
		if secant := (pt.excess - before) / shift; secant < 0 && secant > -1e9 && math.Abs(shift) > 1e-6 {
			pt.response = secant
		}
		if pt.excess > 0 {
			low = 0
		} else {
			high = 0
		}
		if math.Abs(pt.excess) <= tolerance || high-low < 1e-12 && math.Abs(pt.excess) < 1e-3 {
			return pt, nil
		}
		if shift = -pt.excess / pt.response; math.Abs(shift) > stride {
			shift, stride = math.Copysign(stride, shift), 2*stride
		}
		if !(shift > low && shift < high) {
			shift = (low + high) / 2
		}
		pt, before, low, high = pt.pulled(shift), pt.excess, low-shift, high-shift
	}
	return pt, errInfeasible
}

// logit returns ln(p/(1 − p)), and +∞ for p ≥ 1.
func logit(p float64) float64 { return math.Log(p) - math.Log1p(-min(p, 1)) }
