package montecarlo

import "math/rand/v2"

// picker draws an index with a probability proportional to its mass, in
// constant expected time.
type picker struct {
	total      float64
	cumulative []float64
	// guide[i] is the first index whose cumulative mass exceeds i/len of the total.
	guide []int32
}

// newPicker takes over the slice of masses.
func newPicker(masses []float64) picker {
	p := picker{cumulative: masses, guide: make([]int32, len(masses))}
	for k, mass := range masses {
		p.total += mass
		p.cumulative[k] = p.total
	}
	k := 0
	for i := range p.guide {
		k = p.search(k, float64(i)/float64(len(masses)))
		p.guide[i] = int32(k)
	}
	return p
}

func (p *picker) pick(rng *rand.Rand) int {
	if len(p.guide) == 1 {
		return 0
	}
	u := rng.Float64()
	return p.search(int(p.guide[int(u*float64(len(p.guide)))]), u)
}

// search returns the first index from k on whose cumulative share exceeds u.
func (p *picker) search(k int, u float64) int {
	for mass := u * p.total; k < len(p.cumulative)-1 && p.cumulative[k] <= mass; {
		k++
	}
	return k
}
