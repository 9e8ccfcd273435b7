package average

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"sync"

	"harqlab/model/internal/link/tilt"
)

// sphereSize returns the number of directions for n rounds on the paper's
// channel: 1, or a prime. More cost time, and lower the error that
// TestIncrementalMatchesExactForShannonsBoundary bounds.
func sphereSize(n int) int {
	sizes := [...]int{1: 1, 2: 233, 3: 509, 4: 1021, 5: 2039}
	return sizes[min(n, len(sizes)-1)]
}

// latticeSize is the like for so many variates on any channel, and an integrand
// that takes effort times the usual number. TestEveryChannelMatchesTheIdealCode
// bounds its error.
func latticeSize(variates int, effort float64) int {
	wanted := 4000.0
	switch {
	case variates == 1:
		return 1
	case variates <= 4:
		wanted = 500
	case variates <= 10:
		wanted = 2000
	}
	primes := [...]int{509, 1021, 2039, 4093, 8191, 16381}
	i, _ := slices.BinarySearch(primes[:len(primes)-1], int(min(wanted*effort, 1e6)))
	return primes[i]
}

// pilotSize is the most points on which a tilt is adapted.
const pilotSize = 233

// tables keeps sets of points, which take up to a second to make.
var tables = struct {
	sync.Mutex
	byName map[string]func() []float64
	values int // in all of them
}{byName: map[string]func() []float64{}}

// table returns the points of the given name, and builds them if need be. They
// hold so many values.
func table(name string, values int, build func() []float64) []float64 {
	const most = 8 << 20 // 64 MB, which a sweep over the shape would pass
	tables.Lock()
	points := tables.byName[name]
	if points == nil {
		if tables.values += values; tables.values > most {
			clear(tables.byName)
			tables.values = values
		}
		points = sync.OnceValue(build)
		tables.byName[name] = points
	}
	tables.Unlock()
	return points()
}

// points returns so many evenly spread values of the variates, one set after the
// other: the quantiles of a lattice, folded to make the map periodic.
func points(variates []tilt.Variate, size int) []float64 {
	return table(fmt.Sprint(variates, size), size*len(variates), func() []float64 {
		l, values := newLattice(len(variates), size), make([]float64, 0, size*len(variates))
		quantiles := map[tilt.Variate][]float64{} // every dimension has the same coordinates, in another order
		for _, v := range variates {
			for step := len(quantiles[v]); step < size; step++ {
				quantiles[v] = append(quantiles[v], v.Quantile(math.Abs(2*l.at(step)-1)))
			}
		}
		for i := range size {
			for d, v := range variates {
				values = append(values, quantiles[v][l.step(i, d)])
			}
		}
		return values
	})
}

// directions is like [points] for n Rayleigh rounds, but spends no dimension on
// the length. Each point is a unit vector of n complex numbers, the first real.
func directions(n int) []float64 {
	return table(fmt.Sprint(n), 2*n*sphereSize(n), func() []float64 { return newDirections(n, sphereSize(n)) })
}

// newDirections maps a lattice to the sphere. Its even coordinates, folded, share
// out the squared length; its odd ones are phases.
func newDirections(n, size int) (values []float64) {
	l := newLattice(2*(n-1), size)
	for i := range size {
		rest, phase := 1.0, 0.0
		for j := range n {
			var kept, next float64
			if j < n-1 {
				kept = rest * math.Pow(math.Abs(2*l.at(l.step(i, 2*j))-1), 1/float64(n-1-j))
				next = 2 * math.Pi * l.at(l.step(i, 2*j+1))
			}
			z := cmplx.Rect(math.Sqrt(rest-kept), phase)
			if values = append(values, real(z)); j > 0 {
				values = append(values, imag(z))
			}
			rest, phase = kept, next
		}
	}
	return values
}
