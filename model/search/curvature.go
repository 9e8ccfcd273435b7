package search

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"harqlab/model/internal/dense"
	"harqlab/model/internal/sqp"
)

// spacing is the step of finite differences in a variable. A longer one has a
// larger truncation error, and a shorter one magnifies the model's noise
// (TestModelsWithFewerDerivatives).
const spacing = 5e-4

// curvature approximates ∇² ln p_l for a model that has no Hessians. The outage
// is nearly a power law, so its logarithm has little curvature left to find.
type curvature struct {
	// rounds holds a symmetric matrix for each round.
	rounds []dense.Matrix
	// x is where they were last set, and slopes holds each ∇ ln p_l there.
	x      []float64
	slopes dense.Matrix
	// updates counts the quasi-Newton updates, which end once exact is set.
	updates int
	exact   bool
}

func (c *curvature) updating() bool { return c.x != nil && !c.exact }
func (c *curvature) stopUpdating()  { c.exact = true }

func (c *curvature) allocate(rounds, n int) {
	for len(c.rounds) < rounds {
		c.rounds = append(c.rounds, dense.New(n, n))
	}
}

// weighted writes the lower triangle of Σ weights_l·∇²p_l, by
// ∇²p = p·∇² ln p + ∇p·∇pᵀ/p.
func (c *curvature) weighted(hessian dense.Matrix, weights, outage []float64, jacobian dense.Matrix) {
	clear(hessian.Data)
	for l, weight := range weights {
		if weight == 0 || outage[l] < leastOutage {
			continue
		}
		slopes := jacobian.Row(l)
		for v, slope := range slopes {
			row := hessian.Row(v)[:v+1]
			floats.AddScaled(row, weight*outage[l], c.rounds[l].Row(v)[:v+1])
			floats.AddScaled(row, weight*(slope/outage[l]), slopes[:v+1])
		}
	}
}

// logSlopes returns ∇ ln p_l for each round.
func logSlopes(jacobian dense.Matrix, outage []float64) dense.Matrix {
	slopes := dense.New(jacobian.Rows, jacobian.Cols)
	for l, p := range outage {
		floats.ScaleTo(slopes.Row(l), 1/max(p, leastOutage), jacobian.Row(l))
	}
	return slopes
}

// curvatureFromGradients updates the curvature from the change in the gradients
// since the last point. Where that has failed, or has taken more steps than
// Newton's method would, it takes their finite differences.
func (d *descent) curvatureFromGradients() (sqp.Accuracy, error) {
	// trusted is the number of updates after which a descent may be cut off
	// (TestModelsWithFewerDerivatives).
	const trusted = 2
	c, n := &d.curvature, len(d.at.X)
	c.allocate(d.Rounds, n)
	slopes := logSlopes(d.jacobian, d.at.Memo)
	if c.exact = c.exact || c.updates > 15+3*n; c.exact {
		return sqp.Exact, d.differenceGradients(slopes)
	}
	if c.x != nil {
		step := floats.SubTo(make([]float64, n), d.at.X, c.x)
		for l, hessian := range c.rounds {
			secantUpdate(hessian, step, slopes.Row(l), c.slopes.Row(l))
		}
		c.updates++
	}
	if c.x, c.slopes = d.at.X, slopes; c.updates < trusted {
		return sqp.Guessed, nil
	}
	return sqp.Updated, nil
}

// secantUpdate makes a Hessian take a step to the change in the gradient: by the
// symmetric rank-one update, or where that is ill-conditioned by Powell's
// symmetric Broyden update. Neither needs the function to be convex.
func secantUpdate(hessian dense.Matrix, step, gradient, before []float64) {
	const leastCosine = 0.05
	residual, along := make([]float64, len(step)), slices.Clone(step)
	for v := range residual {
		if residual[v] = gradient[v] - before[v] - floats.Dot(hessian.Row(v), step); gradient[v] == 0 && before[v] == 0 {
			along[v] = 0 // a later round's variable
		}
	}
	misfit := floats.Dot(residual, step)
	if math.Abs(misfit) > leastCosine*floats.Norm(residual, 2)*floats.Norm(along, 2) {
		along = residual
	}
	scale := floats.Dot(along, step)
	if math.Abs(scale) < 1e-100 {
		return
	}
	for v := range residual {
		floats.AddScaled(hessian.Row(v), (residual[v]-misfit/scale*along[v])/scale, along)
		floats.AddScaled(hessian.Row(v), along[v]/scale, residual)
	}
}

// differenceGradients sets the curvature by finite differences of the gradients.
func (d *descent) differenceGradients(slopes dense.Matrix) error {
	jacobian := dense.New(slopes.Rows, slopes.Cols)
	for v := range d.at.X {
		x := slices.Clone(d.at.X)
		x[v] -= spacing
		design := d.design(x)
		outage, err := d.oracle.estimate(design)
		if err != nil {
			return err
		}
		own, err := d.oracle.derivatives(design, nil)
		if err != nil || own.Gradient == nil {
			return err
		}
		d.toVariables(jacobian, own.Gradient, design.Rate)
		moved := logSlopes(jacobian, outage)
		for l, hessian := range d.curvature.rounds {
			floats.SubTo(hessian.Row(v), slopes.Row(l), moved.Row(l))
			floats.Scale(1/spacing, hessian.Row(v))
		}
	}
	return nil
}

// curvatureFromValues sets the jacobian and the curvature by finite differences of
// ln p_l, which takes about n²/2 estimates for n variables.
func (d *descent) curvatureFromValues() error {
	n, c := len(d.at.X), &d.curvature
	c.allocate(d.Rounds, n)
	unlimited := d.variables
	unlimited.maxPower = 0
	var err error
	// change returns how each ln p_l changes with a step in each of the variables.
	change := func(step float64, variables ...int) []float64 {
		x, changes := slices.Clone(d.at.X), make([]float64, d.Rounds)
		for _, v := range variables {
			x[v] += step
		}
		var outage []float64
		if err == nil {
			outage, err = d.oracle.estimate(unlimited.design(x))
		}
		for l := 0; l < d.Rounds && err == nil; l++ {
			changes[l] = math.Log(max(outage[l], leastOutage) / max(d.at.Memo[l], leastOutage))
		}
		return changes
	}
	up := make([][]float64, n)
	for v := range up {
		up[v] = change(spacing, v)
		for l, down := range change(-spacing, v) {
			d.jacobian.Row(l)[v] = d.at.Memo[l] * (up[v][l] - down) / (2 * spacing)
			c.rounds[l].Row(v)[v] = (up[v][l] + down) / (spacing * spacing)
		}
		for w := range v {
			for l, both := range change(spacing, v, w) {
				c.rounds[l].Row(v)[w] = (both - up[v][l] - up[w][l]) / (spacing * spacing)
			}
		}
	}
	return err
}
