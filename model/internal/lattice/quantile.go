package lattice

import (
	"math"
	"sync"

	"gonum.org/v1/gonum/stat/distuv"
)

const (
	// octaves of probability reach below the least coordinate of a point, times
	// the least probability that [sequential.drawAcross] keeps.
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
type quantiles [2][cells + 1][4]float64

var quantileTables sync.Map // from distribution to *quantiles

func betaQuantiles(a, b float64) *quantiles { return quantilesOf(distuv.Beta{Alpha: a, Beta: b}) }

func chiSquareQuantiles(degrees int) *quantiles {
	return quantilesOf(distuv.Gamma{Alpha: float64(degrees) / 2, Beta: 0.5})
}

func quantilesOf(law distribution) *quantiles {
	table, ok := quantileTables.Load(law)
	if !ok {
		table, _ = quantileTables.LoadOrStore(law, tabulate(law))
	}
	return table.(*quantiles)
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
			rise, start, end := x1-x0, slope0*width, slope1*width
			q[side][cell] = [4]float64{x0, start, 3*rise - 2*start - end, start + end - 2*rise}
			x0, slope0 = x1, slope1
		}
	}
	return &q
}

// at returns the quantile of u, for 2^−45 ≤ u ≤ 1 − 2^−45.
func (q *quantiles) at(u float64) float64 {
	const fraction = 1 << (52 - cellBits)
	bits := math.Float64bits(min(u, 1-u))
	c, t := &q[int(2*u)][bits/fraction-firstCell], float64(int64(bits%fraction))/fraction
	return c[0] + t*(c[1]+t*(c[2]+t*c[3]))
}
