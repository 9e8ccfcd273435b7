// Package volume measures the SNRs at which a scheme fails to decode. At high
// SNR the outage after l rounds is proportional to
//
//	v_l = ∫ Π_(k≤l) γ_k^(s−1)/Γ(s) dγ_1···dγ_l
//
// over those SNRs, where s is the diversity order of one round. For s = 1 that
// is their plain volume. At a finite blocklength, the integral is over all SNRs,
// each weighted by its chance of failure.
package volume

import (
	"fmt"
	"math"

	"harqlab/model/internal/outage"
)

// Region is the SNRs at which decoding fails.
type Region struct {
	Combining outage.Combining
	Rounds    int
	// Diversity is s > 0.
	Diversity float64
	// Nats is the rate R·ln 2.
	Nats float64
	// Lengths holds the length b_k of each round of IR, or is nil for all 1.
	Lengths []float64
}

// LogSteps returns ln(v_l / v_(l−1)) for each round, where v_0 = 1. The volumes
// themselves over- and underflow. With x = 2^R − 1, they are
//
//	Type I:  (x^s/Γ(s + 1))^l
//	CC:      x^(s·l)/Γ(s·l + 1)
//	IR:      the paper's g_l(R) for s = 1 and equal lengths, else see [Region.invert]
func (r Region) LogSteps() ([]float64, error) {
	s, x := r.Diversity, math.Expm1(r.Nats)
	if math.IsInf(x, 1) {
		return nil, fmt.Errorf("2^R exceeds the largest float64 at rate %g", r.Nats/math.Ln2)
	}
	steps, previous := make([]float64, r.Rounds), 0.0
	switch {
	case r.Combining == outage.Selection:
		step := s*math.Log(x) - logGamma(s+1)
		for i := range steps {
			steps[i] = step
		}
	case r.Combining == outage.Chase:
		power := s * math.Log(x)
		for i := range steps {
			divisor := logGamma(s*float64(i+1) + 1)
			steps[i], previous = power-(divisor-previous), divisor
		}
	case s == 1 && r.Lengths == nil:
		return steps, logStepsOfG(steps, r.Nats)
	default:
		for i := range steps {
			logVolume, _, err := r.invert(i + 1)
			if err != nil {
				return nil, err
			}
			steps[i], previous = logVolume-previous, logVolume
		}
	}
	return steps, nil
}

// Elasticity returns ∂ ln v_l / ∂ ln R for IR.
func (r Region) Elasticity(l int) (float64, error) {
	_, elasticity, err := r.invert(l)
	return elasticity, err
}

func logGamma(x float64) float64 {
	value, _ := math.Lgamma(x)
	return value
}

// logStepsOfG writes ln(g_l/g_(l−1)) for y = R·ln 2, where g_l = ∫₀^y eᵘ·u^(l−1)/(l−1)! du.
//
// With G_l = g_l·l!/y^l, integration by parts gives G_(l−1) = e^y − y·G_l/l. Run
// downward from a series, that loses no digits as long as l > 2y. The printed
// formula for g_l is the same recurrence run upward, which cancels.
func logStepsOfG(steps []float64, y float64) error {
	scaled, err := scaledG(float64(len(steps)), y)
	growth := math.Exp(y)
	for i := len(steps) - 1; i >= 0 && err == nil; i-- {
		l := float64(i + 1)
		before := growth - y/l*scaled
		if i == 0 {
			before = 1
		} else if l <= 2*y {
			before, err = scaledG(l-1, y)
		}
		steps[i], scaled = math.Log(y/l*(scaled/before)), before
	}
	return err
}

// scaledG returns G_l = Σ_n l/(l+n)·yⁿ/n!, whose terms are positive.
func scaledG(l, y float64) (float64, error) {
	const maxTerms = 2000 // enough for every y with a finite e^y
	sum, term := 1.0, 1.0
	for n := 1.0; n <= maxTerms; n++ {
		term *= y / n
		sum += term * (l / (l + n))
		if n > y && term < 1e-17*sum {
			return sum, nil
		}
	}
	return 0, fmt.Errorf("the series for g_%g did not converge at R·ln 2 = %g", l, y)
}
