package boundary

import (
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

var errNoFit = errors.New("the decoding boundary of IR could not be fitted")

// fit maximises the likelihood of the blocks so far by damped Newton steps. A
// prior holds the coefficients of need within about the given freedom of their
// present values, and k within a few times its own.
//
// gonum factorises the Hessian. Its optimize.Newton is not used, since it takes
// the gradient and the Hessian in separate passes over all blocks, and has no way
// to keep k positive.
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
