// Package volume measures the SNRs at which a scheme fails to decode. At high
// SNR the outage after l rounds is proportional to
//
//	v_l = ∫ Π_(k≤l) γ_k^(s−1)/Γ(s) dγ_1···dγ_l
//
// over those SNRs, where s is the diversity order of one round. For s = 1 that
// is their plain volume.
package volume

import (
	"fmt"
	"math"
	"slices"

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
	s, logX := r.Diversity, math.Log(math.Expm1(r.Nats))
	if math.IsInf(logX, 1) {
		return nil, fmt.Errorf("2^R exceeds the largest float64 at rate %g", r.Nats/math.Ln2)
	}
	if r.Combining == outage.Selection {
		return slices.Repeat([]float64{s*logX - logGamma(s+1)}, r.Rounds), nil
	}
	steps, previous := make([]float64, r.Rounds), 0.0
	for i := range steps {
		// ln v_l is l·linear + rest, of which only the rest needs differencing.
		var linear, rest float64
		var err error
		switch l := float64(i + 1); {
		case r.Combining == outage.Chase:
			linear, rest = s*logX, -logGamma(s*l+1)
		case s == 1 && r.Lengths == nil:
			rest, err = scaledG(l, r.Nats)
			linear, rest = math.Log(r.Nats/l), math.Log(rest)
		default:
			rest, _, err = r.invert(i + 1)
		}
		if err != nil {
			return nil, err
		}
		steps[i], previous = linear+(rest-previous), rest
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

// scaledG returns g_l·l!/y^l = Σ_n l/(l+n)·yⁿ/n! for y = R·ln 2, where
// g_l = ∫₀^y eᵘ·u^(l−1)/(l−1)! du. The terms are positive, whereas those of
// the printed formula for g_l cancel at small R or large l.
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
