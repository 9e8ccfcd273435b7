package sqp

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"harqlab/model/internal/dense"
)

// functions is a problem given by f and each c_i, differentiated numerically.
type functions struct {
	all []func(x []float64) float64
	at  []float64
}

func (p *functions) Evaluate(x []float64) (Point, error) {
	point := Point{X: x}
	for _, f := range p.all {
		point.Values = append(point.Values, f(x))
	}
	return point, nil
}

func (p *functions) Expand(point Point, gradients dense.Matrix) (Accuracy, error) {
	p.at = point.X
	for i, f := range p.all {
		fd.Gradient(gradients.Row(i), f, p.at, &fd.Settings{Formula: fd.Central})
	}
	return Exact, nil
}

func (p *functions) Hessian(multipliers []float64, hessian dense.Matrix) {
	var h mat.SymDense
	fd.Hessian(&h, func(x []float64) float64 {
		point, _ := p.Evaluate(x)
		return point.Values[0] + dot(multipliers, point.Values[1:])
	}, p.at, &fd.Settings{Formula: fd.Central, Step: 1e-4})
	for v := range hessian.Rows {
		mat.Row(hessian.Row(v), v, &h)
	}
}

func minimise(t *testing.T, x []float64, lower, upper float64, all ...func([]float64) float64) (s *Solver, status Status, steps int) {
	problem := &functions{all: all}
	start, err := problem.Evaluate(x)
	s = new(Solver)
	s.Start(problem, start, slices.Repeat([]float64{lower}, len(x)), slices.Repeat([]float64{upper}, len(x)), new(Scratch))
	for ; err == nil && status == Running && steps < 200; steps++ {
		status, err = s.Step(math.Inf(1))
	}
	if err != nil {
		t.Fatal(err)
	}
	return s, status, steps
}

func wantMinimum(t *testing.T, s *Solver, status Status, x, multipliers []float64) {
	t.Helper()
	const tolerance = 2e-5 // ten times the square of the last step, in two variables
	if status != Converged || !floats.EqualApprox(s.Point.X, x, tolerance) || !floats.EqualApprox(s.Multipliers, multipliers, 1e-5) {
		t.Errorf("status %d at %v with multipliers %v, want %v and %v", status, s.Point.X, s.Multipliers, x, multipliers)
	}
}

func TestCurvedValley(t *testing.T) {
	s, status, _ := minimise(t, []float64{-1.2, 1}, -5, 5, func(x []float64) float64 {
		return 100*math.Pow(x[1]-x[0]*x[0], 2) + math.Pow(1-x[0], 2)
	})
	wantMinimum(t, s, status, []float64{1, 1}, nil)
}

// The largest box of a given girth: f is concave across the constraint, yet
// Newton's method must keep its speed.
func TestIndefiniteHessian(t *testing.T) {
	s, status, steps := minimise(t, []float64{1.3, 0.4, 0.6}, 0, 5,
		func(x []float64) float64 { return -x[0] * x[1] * x[2] },
		func(x []float64) float64 { return x[0] + 2*x[1] + 2*x[2] - 3 })
	wantMinimum(t, s, status, []float64{1, 0.5, 0.5}, []float64{0.25})
	if steps > 4 {
		t.Errorf("%d steps", steps)
	}
}

func disc(x []float64) float64 { return dot(x, x) - 1 }

func TestBoundsAndInfeasibleStart(t *testing.T) {
	sum := func(x []float64) float64 { return -x[0] - 2*x[1] }
	slack := func(x []float64) float64 { return x[0] - 0.7 }
	s, status, _ := minimise(t, []float64{-9, -7}, -10, 0.8, sum, disc, slack)
	wantMinimum(t, s, status, []float64{0.6, 0.8}, []float64{1 / 1.2, 0})

	// The projection keeps the bound, and follows the disc outwards as well as inwards.
	for _, c := range []float64{1.2e-4, -1.2e-4} {
		if x := s.Project(s.Point.X, []float64{c, -0.1}); x[1] != 0.8 || math.Abs(x[0]-s.Point.X[0]+c/1.2) > 1e-6 {
			t.Errorf("a violation of %g projects to %v", c, x)
		}
	}
}

func TestInfeasibleProblemStalls(t *testing.T) {
	s, status, steps := minimise(t, []float64{3, 3}, 1, 5, floats.Sum, disc)
	if status != Stalled || s.Feasible() || steps > 10 {
		t.Errorf("status %d at %v after %d steps", status, s.Point.X, steps)
	}
}

// A convex programme is solved exactly where the Karush–Kuhn–Tucker conditions hold.
func TestQPMeetsOptimalityConditions(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	fill := func(x []float64, draw func() float64) {
		for i := range x {
			x[i] = draw()
		}
	}
	for range 300 {
		m, n := rng.IntN(5), 1+rng.IntN(6)
		q := newQP(dense.New(m, n), new(workspace))
		fill(q.rows.Data, rng.NormFloat64)
		fill(q.gradient, func() float64 { return 3 * rng.NormFloat64() })
		fill(q.upper, rng.Float64)
		fill(q.lower, func() float64 { return -rng.Float64() })
		for i := range m { // the upper corner is feasible
			q.room[i] = dot(q.rows.Row(i), q.upper) + rng.Float64()
		}
		root, hessian := mat.NewDense(n, n+1, nil), &mat.Dense{}
		fill(root.RawMatrix().Data, rng.NormFloat64)
		hessian.Mul(root, root.T())
		copy(q.factor.Data, hessian.RawMatrix().Data)
		if !cholesky(q.factor) || !q.solve() {
			t.Fatalf("no solution of %+v", q)
		}
		residual, slacks := slices.Clone(q.gradient), make([]float64, m+2*n)
		for i := range m {
			addScaled(residual, q.multipliers[i], q.rows.Row(i))
			slacks[i] = q.room[i] - dot(q.rows.Row(i), q.step)
		}
		for v, d := range q.step {
			residual[v] += dot(hessian.RawRowView(v), q.step) + q.multipliers[m+v] - q.multipliers[m+n+v]
			slacks[m+v], slacks[m+n+v] = q.upper[v]-d, d-q.lower[v]
		}
		if floats.Norm(residual, 2) > 1e-9 || floats.Min(slacks) < -1e-9 || floats.Min(q.multipliers) < 0 || math.Abs(dot(slacks, q.multipliers)) > 1e-8 {
			t.Fatalf("residual %v, slacks %v, multipliers %v", residual, slacks, q.multipliers)
		}
	}
}
