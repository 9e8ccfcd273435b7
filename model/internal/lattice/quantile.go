package lattice

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"harqlab/model/internal/memo"
)

const (
	// octaves of probability reach below the least coordinate of a point, times
	// the least probability that [ball.drawAcross] keeps.
	octaves = 44
	// An octave has 2^cellBits cells, which makes a quantile good to about 1e-6
	// of the law's spread. TestQuantileTables would notice too few.
	cellBits = 3
	cells    = octaves << cellBits
	// firstCell is the leading bits of the float64 2^−(octaves + 1).
	firstCell = (1023 - octaves - 1) << cellBits
)

// distribution is a continuous law that can serve as a map key.
type distribution interface {
	Quantile(p float64) float64
	Prob(x float64) float64
}

// quantiles tabulates the inverse of a distribution function as cubics, one for
// each cell of its lower and its upper tail. The cells shrink towards the ends,
// in step with the floating-point numbers, so the bits of u name its cell.
type quantiles [2][cells + 1]cubic

// keptTables bounds the cache of tables, each of which takes 23 kB. A channel
// needs up to 25.
const keptTables = 256

var quantileTables = memo.New(keptTables, tabulate)

func betaQuantiles(a, b float64) *quantiles {
	return quantileTables.Get(distuv.Beta{Alpha: a, Beta: b})
}

func chiSquareQuantiles(degrees int) *quantiles {
	return quantileTables.Get(distuv.Gamma{Alpha: float64(degrees) / 2, Beta: 0.5})
}

func tabulate(law distribution) *quantiles {
	var q quantiles
	edge := func(cell int) float64 { return math.Float64frombits(uint64(firstCell+cell) << (52 - cellBits)) }
	for side, sign := range []float64{1, -1} {
		node := func(cell int) (x, slope float64) {
			x = law.Quantile(float64(side) + sign*edge(cell))
			return x, sign / law.Prob(x)
		}
		x0, slope0 := node(0)
		for cell := range q[side] {
			x1, slope1 := node(cell + 1)
			width := edge(cell+1) - edge(cell)
			q[side][cell] = hermite(x0, x1, slope0*width, slope1*width)
			x0, slope0 = x1, slope1
		}
	}
	return &q
}

// at returns the quantile of u, for 2^−45 ≤ u ≤ 1 − 2^−45.
func (q *quantiles) at(u float64) float64 {
	const fraction = 1 << (52 - cellBits)
	bits := math.Float64bits(min(u, 1-u))
	return q[int(2*u)][bits/fraction-firstCell].at(float64(int64(bits%fraction)) / fraction)
}
