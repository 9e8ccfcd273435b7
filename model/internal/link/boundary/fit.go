package boundary

import (
	"math"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/combin"
)

// A regression fits a surface to the verdicts of single blocks, taking
//
//	log-odds of failure = k·(need − X)/√X,
//
// which is linear in k and in k times each coefficient of need.
type regression struct {
	surface *Surface
	terms   []term
	// weights holds k times the coefficient of each term, and then k.
	weights []float64
	rows    [][]float64 // for each block, what the weights multiply, negated if it was decoded
	// curvature is the Hessian of the cost at the last step of the fit, or nil.
	curvature *mat.Cholesky
}

// A term is one basis function of need.
type term struct {
	coefficient *float64 // in the surface
	scale       float64  // of the coefficient, for a weight of k
	value       func(*point) float64
	// constant is true for the Bernstein polynomials, which add up to 1.
	constant bool
}

// newRegression starts from a surface of constant need.
func newRegression(s *Surface, need float64) *regression {
	r := &regression{surface: s}
	var uses [Versions]int
	for _, v := range s.Slots {
		uses[v]++
	}
	limit := func(v, rest int) int { return min(uses[v], 1) * rest }
	for d := 0; d <= limit(3, degree); d++ {
		for c := 0; c <= limit(2, degree-d); c++ {
			for b := 0; b <= limit(1, degree-d-c); b++ {
				r.terms = append(r.terms, s.bernstein([...]int{degree - b - c - d, b, c, d}))
			}
		}
	}
	for v, n := range uses {
		for k := 0; n > 1 && k < repeatTerms; k++ {
			r.terms = append(r.terms, term{&s.Repeats[v][k], 1, func(p *point) float64 {
				return p.shares[v] * p.split[v] * [...]float64{1, p.shares[v], p.split[v]}[k]
			}, false})
		}
	}
	for i := range s.Arms {
		r.terms = append(r.terms, s.Arms[i].terms(s.allVersions())...)
	}
	r.weights = make([]float64, len(r.terms)+1)
	r.weights[len(r.terms)] = firstSharpness / math.Sqrt(need)
	for i, t := range r.terms {
		if t.constant {
			r.weights[i] = need * r.sharpness()
		}
	}
	r.store()
	return r
}

func (s *Surface) bernstein(powers [Versions]int) term {
	scale, rest := 1, degree
	for _, p := range powers {
		scale *= combin.Binomial(rest, p)
		rest -= p
	}
	value := func(at *point) float64 {
		product := float64(scale)
		for v, p := range powers {
			for range p {
				product *= at.shares[v]
			}
		}
		return product
	}
	return term{&s.Shares[powers[3]][powers[2]][powers[1]], float64(scale), value, true}
}

// sharpness returns k, the fall of the log-odds for one unit of level.
func (r *regression) sharpness() float64 { return r.weights[len(r.terms)] }

// store writes the weights to the surface.
func (r *regression) store() {
	for i, t := range r.terms {
		*t.coefficient = t.scale * r.weights[i] / r.sharpness()
	}
}

// add records the verdict on one block.
func (r *regression) add(snr []float64, failed bool) { r.rows = append(r.rows, r.row(snr, failed)) }

// doubt returns the variance of the fitted log-odds of failure at the given SNRs,
// or 0 before the first fit. It is large where few blocks have fallen on one side
// of the surface.
func (r *regression) doubt(snr []float64) float64 {
	if r.curvature == nil {
		return 0
	}
	// With the Hessian UᵀU, the variance is the square of U⁻ᵀ·row.
	row := r.row(snr, true)
	blas64.Trsv(blas.Trans, r.curvature.RawU().(mat.RawTriangular).RawTriangular(), blas64.Vector{N: len(row), Inc: 1, Data: row})
	return floats.Dot(row, row)
}

func (r *regression) row(snr []float64, failed bool) []float64 {
	ray := r.surface.ray(snr)
	p := ray.at(1)
	scale := 1 / math.Sqrt(p.total)
	if !failed {
		scale = -scale
	}
	row := make([]float64, len(r.weights))
	for i, t := range r.terms {
		row[i] = scale * t.value(&p)
	}
	row[len(r.terms)] = -scale * p.total
	return row
}
