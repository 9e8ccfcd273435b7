package boundary

import (
	"context"
	"errors"
	"math"
	"slices"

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

var errNoFit = errors.New("the decoding boundary of IR could not be fitted")

// fit maximises the likelihood of the blocks so far by damped Newton steps. A
// prior holds the coefficients of need within about the given freedom of their
// present values, and k within a few times its own.
//
// gonum's optimize.Newton would serve, but it asks for the cost, the gradient and
// the Hessian in separate passes over all blocks, cannot keep k positive, and
// stops on the gradient rather than on a gain that is lost in the noise.
func (r *regression) fit(ctx context.Context, freedom float64) error {
	const (
		maxSteps    = 50
		maxHalvings = 30
		enough      = 0.5 // a gain in log-likelihood that is lost in the noise
	)
	prior := r.prior(freedom)
	cost := r.cost(r.weights, prior)
	for range maxSteps {
		step, err := r.newtonStep(ctx, prior)
		if err != nil {
			return err
		}
		before, trial := cost, make([]float64, len(step))
		for i := 0; i < maxHalvings && ctx.Err() == nil; i++ {
			if c := r.cost(floats.SubTo(trial, r.weights, step), prior); c <= cost && trial[len(r.terms)] > 0 {
				cost, r.weights = c, trial
				break
			}
			floats.Scale(0.5, step)
		}
		if before-cost < enough {
			r.store()
			return ctx.Err()
		}
	}
	return errNoFit
}

// prior returns the matrix A of the penalty |A·weights|²/2.
func (r *regression) prior(freedom float64) *mat.Dense {
	n, k := len(r.terms), r.sharpness()
	a := mat.NewDense(n+1, n+1, nil)
	for i, w := range r.weights[:n] {
		a.Set(i, i, 1/(k*freedom))
		a.Set(i, n, -w/k/(k*freedom))
	}
	a.Set(n, n, 1/k)
	return a
}

// cost returns the penalty less the log-likelihood.
func (r *regression) cost(weights []float64, prior *mat.Dense) float64 {
	var strain mat.VecDense
	strain.MulVec(prior, mat.NewVecDense(len(weights), weights))
	cost := mat.Dot(&strain, &strain) / 2
	for _, row := range r.rows {
		odds := floats.Dot(row, weights)
		cost += max(-odds, 0) + math.Log1p(math.Exp(-math.Abs(odds)))
	}
	return cost
}

// newtonStep returns the gradient of the cost, divided by its Hessian.
func (r *regression) newtonStep(ctx context.Context, prior *mat.Dense) ([]float64, error) {
	n := len(r.weights)
	var hessian mat.SymDense
	var gradient, step mat.VecDense
	hessian.SymOuterK(1, prior.T())
	gradient.MulVec(&hessian, mat.NewVecDense(n, r.weights))
	const betweenChecks = 1024 // rows, between looks at ctx
	for rows := range slices.Chunk(r.rows, betweenChecks) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for _, row := range rows {
			surprise := logistic(-floats.Dot(row, r.weights))
			floats.AddScaled(gradient.RawVector().Data, -surprise, row)
			addOuter(&hessian, surprise*(1-surprise), row)
		}
	}
	var factors mat.Cholesky
	if !factors.Factorize(&hessian) || factors.SolveVecTo(&step, &gradient) != nil {
		return nil, errNoFit
	}
	r.curvature = &factors
	return step.RawVector().Data, nil
}

// addOuter adds weight·x·xᵀ to m. It is several times faster than SymRankOne,
// which copies m and has no vector kernel.
func addOuter(m *mat.SymDense, weight float64, x []float64) {
	raw := m.RawSymmetric()
	for i, xi := range x {
		if xi != 0 {
			floats.AddScaled(raw.Data[i*raw.Stride:][i:len(x)], weight*xi, x[i:])
		}
	}
}

func logistic(x float64) float64 { return 1 / (1 + math.Exp(-x)) }
