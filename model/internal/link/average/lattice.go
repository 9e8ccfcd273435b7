package average

import (
	"math"
	"math/cmplx"
	"sync"
)

// MaxRounds is the most rounds that [Incremental] takes.
const MaxRounds = 16

// directions returns evenly spread unit vectors of n complex numbers, one after
// the other. The first number of each is real, since a common phase changes no SNR.
func directions(n int) []complex128 { return directionTables[n]() }

var directionTables = func() (tables [MaxRounds + 1]func() []complex128) {
	for n := range tables {
		tables[n] = sync.OnceValue(func() []complex128 { return newDirections(n, latticeSize(n)) })
	}
	return tables
}()

// latticeSize returns the number of directions in n dimensions: 1, or a prime.
func latticeSize(n int) int {
	sizes := [...]int{1: 1, 2: 233, 3: 509, 4: 1021, 5: 2039}
	return sizes[min(n, len(sizes)-1)]
}

// newDirections maps a shifted rank-1 lattice to the sphere. Its even
// coordinates, folded to make the map periodic, share out the squared length;
// its odd ones are phases.
func newDirections(n, size int) []complex128 {
	generator := latticeGenerator(2*(n-1), size)
	points := make([]complex128, n*size)
	for i := range size {
		coordinate := func(d int) float64 {
			// Without a shift of its own for each coordinate, one point would lie
			// in a corner, where the integrand is largest.
			shift := int(float64(size*(d+1)*(d+1)) * math.Phi)
			return (float64((i*generator[d]+shift)%size) + 0.25) / float64(size)
		}
		rest, phase := 1.0, 0.0
		for j := range n - 1 {
			kept := rest * math.Pow(math.Abs(2*coordinate(2*j)-1), 1/float64(n-1-j))
			points[i*n+j] = cmplx.Rect(math.Sqrt(rest-kept), phase)
			rest, phase = kept, 2*math.Pi*coordinate(2*j+1)
		}
		points[i*n+n-1] = cmplx.Rect(math.Sqrt(rest), phase)
	}
	return points
}

// latticeGenerator builds a generating vector component by component, each time
// minimising the worst-case error in a Korobov space of smoothness 2.
func latticeGenerator(dimensions, size int) []int {
	weight := 1 / float64(dimensions)
	kernel, product := make([]float64, size), make([]float64, size)
	for i := range kernel {
		x := float64(i) / float64(size)
		kernel[i], product[i] = 1+weight*2*math.Pi*math.Pi*(x*x-x+1.0/6), 1
	}
	generator := make([]int, dimensions)
	for d := range generator {
		least := math.Inf(1)
		for z := 1; z <= size/2; z++ {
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
