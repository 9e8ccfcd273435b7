package lattice

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"harqlab/model/internal/fading"
)

func TestQuantileTables(t *testing.T) {
	for _, law := range []interface {
		distribution
		StdDev() float64
	}{
		distuv.Beta{Alpha: 0.5, Beta: 0.5}, distuv.Beta{Alpha: 1, Beta: 7}, distuv.Beta{Alpha: 3200, Beta: 22400},
		distuv.Gamma{Alpha: 0.5, Beta: 0.5}, distuv.Gamma{Alpha: 512, Beta: 0.5},
	} {
		table := tabulate(law)
		for tail := 0.5; tail > 1e-10; tail *= 0.83 {
			for _, u := range []float64{tail, 1 - tail} {
				if got, want := table.at(u), law.Quantile(u); !(math.Abs(got-want) < 2e-5*law.StdDev()) {
					t.Fatalf("%+v: the quantile of %g is %g, want %g", law, u, got, want)
				}
			}
		}
	}
}

func TestRaysAgainstQuadrature(t *testing.T) {
	for _, n := range []int{2, 3, 8, 64, 1024} {
		for _, b := range []float64{-1, 0, 0.7, 5, 100} {
			mode := (b + math.Sqrt(b*b+4*float64(n-1))) / 2
			fast, slow := wholeRay(n, 3, b), shiftedRay(n, 3, b, math.Inf(1))
			if off := math.Log(fast.factor/slow.factor) + fast.exponent - slow.exponent; !(math.Abs(off) < 2e-5) {
				t.Errorf("n = %d, b = %g: the whole rays differ by %.1e", n, b, off)
			}
			for _, end := range []float64{0.01 * mode, 0.9 * mode, mode + 1, mode + 3, mode + 20} {
				r := shiftedRay(n, 1, b, end*end)
				if b == 0 { // relative to the whole integral, which is Γ(n/2)·2^(n/2−1)
					logGamma, _ := math.Lgamma(float64(n) / 2)
					c := centralRay(n, 1, end*end, 1, logGamma)
					if off := math.Log(c.factor/r.factor) + c.exponent - r.exponent + logGamma + float64(n-2)/2*math.Ln2; !(math.Abs(off) < 2e-5) {
						t.Errorf("n = %d up to %g: the two rays differ by %.1e", n, end, off)
					}
				}
				want := quad.Fixed(func(x float64) float64 {
					return math.Exp(float64(n-1)*math.Log(x) - x*x/2 + b*x - r.exponent)
				}, 0, end, 1000, nil, 0)
				if !(math.Abs(r.factor/want-1) < 2e-5) {
					t.Errorf("n = %d, b = %g up to %g: off by %.1e", n, b, end, r.factor/want-1)
				}
			}
		}
	}
}

func TestChordSlope(t *testing.T) {
	for distance := 0.0; distance < 9; distance += 0.3 {
		for half := 0.01; half < 9; half *= 1.3 {
			z := distuv.UnitNormal
			want := (z.Prob(half-distance) + z.Prob(half+distance)) / (z.CDF(half-distance) - z.CDF(-half-distance))
			if got := chordSlope(distance, half); !(math.Abs(got-want) < 0.25*want+0.04) {
				t.Errorf("at %g and %g: got %g, want %g", distance, half, got, want)
			}
		}
	}
}

// Independent uniform directions in D dimensions have E[(a·b)(b·c)(c·a)] = 1/D².
func TestDirectionsAreIndependentAndUniform(t *testing.T) {
	const rounds, points = 5, 1 << 12
	for dimensions := 1; dimensions <= 6; dimensions++ {
		maker := newPointMaker(layout{dimensions: dimensions, uniforms: 1}, rounds)
		var p point
		var means, cycles vector
		overlap := func(j, k int) (sum float64) {
			for _, axis := range p.axes {
				sum += axis[j] * axis[k%rounds]
			}
			return sum
		}
		for i := range points {
			maker.fill(&p, rounds, rules[0], i)
			for j := range rounds {
				means[j] += overlap(j, j+1) / points
				cycles[j] += overlap(j, j+1) * overlap((j+1)%rounds, j+2) * overlap(j, j+2) / points
			}
		}
		for j := range rounds {
			if math.Abs(means[j]) > 0.01 || math.Abs(cycles[j]-1/square(float64(dimensions))) > 0.01 {
				t.Errorf("%d dimensions, from round %d: the means are %.3f and %.3f", dimensions, j, means[j], cycles[j])
			}
		}
	}
}

// As the first lattice's error rises through the promise, the result moves over
// to the second's in small steps.
func TestLatticesAreBlended(t *testing.T) {
	last := 1.0
	for spread := 0.5e-3; spread < 1.5e-3; spread += 1e-6 {
		var r refinement
		for i := range r.sums {
			r.sums[i] = fewestPoints * (1 + spread*float64(1-2*(i%2)))
		}
		r.settle(fewestPoints)
		for i := range r.sums {
			r.sums[i] = 2 * fewestPoints * 2
		}
		r.settle(2 * fewestPoints)
		if r.value < last-1e-9 || r.value > last+0.05 || r.err > promise {
			t.Fatalf("at a spread of %g: %+v, after %g", spread, r, last)
		}
		last = r.value
	}
	if last != 2 {
		t.Errorf("ended on %g", last)
	}
}

func TestWideningAlongTheLineOfSightPays(t *testing.T) {
	const points = 1 << 13
	radials, err := newRadials(packet(ir, fading.Markov{Rho: 0.5}, fading.Rice{K: 20, Antennas: 1}, 7, 30, 30, 30))
	if err != nil {
		t.Fatal(err)
	}
	r, maker := radials[2], radialIntegral(radials).points
	variance := func() float64 {
		var p point
		values := make([]float64, points)
		for i := range values {
			maker.fill(&p, 3, rules[0], i)
			values[i] = r.at(&p, &trace{})
		}
		return stat.Variance(values, nil)
	}
	wide := variance()
	r.tilt.apply(r.channel, 3)
	r.tilt.widenSight(r.channel, 3, &vector{})
	if narrow := variance(); !(wide < narrow/2) {
		t.Errorf("the variance is %g, and %g without widening", wide, narrow)
	}
}
