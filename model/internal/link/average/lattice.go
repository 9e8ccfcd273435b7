package average

import "math"

// A lattice is a shifted rank-1 lattice in the unit cube.
type lattice struct {
	size      int
	generator []int
}

func newLattice(dimensions, size int) lattice {
	return lattice{size, latticeGenerator(dimensions, size)}
}

// step returns the place, from 0 to size − 1, of point i in dimension d. Without a
// shift of its own for each dimension, one point would lie in a corner, where the
// integrand is largest.
func (l lattice) step(i, d int) int {
	shift := int(float64(l.size*(d+1)*(d+1)) * math.Phi)
	return (i*l.generator[d] + shift) % l.size
}

// at returns the coordinate of a step, which folding never takes to 0 or 1.
func (l lattice) at(step int) float64 { return (float64(step) + 0.25) / float64(l.size) }

// latticeGenerator builds a generating vector component by component, each time
// minimising the worst-case error in a Korobov space of smoothness 2.
func latticeGenerator(dimensions, size int) []int {
	const candidates = 1020 // for each component; a large lattice tries no more
	stride := size/2/candidates + 1
	weight := 1 / float64(dimensions)
	kernel, product := make([]float64, size), make([]float64, size)
	for i := range kernel {
		x := float64(i) / float64(size)
		kernel[i], product[i] = 1+weight*2*math.Pi*math.Pi*(x*x-x+1.0/6), 1
	}
	generator := make([]int, dimensions)
	for d := range generator {
		least := math.Inf(1)
		for z := 1; z <= size/2; z += stride {
			var worst float64
			for i, at := 1, z; i <= size/2; i, at = i+1, at+z {
				if at >= size {
					at -= size
				}
				worst += product[i] * kernel[at]
			}
			if worst < least*(1-1e-12) { // ties go to the first, however they are rounded
				least, generator[d] = worst, z
			}
		}
		for i := range product {
			product[i] *= kernel[i*generator[d]%size]
		}
	}
	return generator
}
