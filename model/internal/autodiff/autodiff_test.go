package autodiff

import (
	"math"
	"testing"

	"harqlab/model/internal/dense"
)

// The function is f = ln(x·y + 3) − x/y, recorded with operations that fold away.
func TestDerivativesMatchCalculus(t *testing.T) {
	var tape Tape
	a, b, zero, one := tape.Input(), tape.Input(), tape.Const(0), tape.Const(1)
	product := tape.Add(tape.Mul(zero, a), tape.Mul(tape.Mul(one, a), tape.Div(b, one)))
	f := tape.Sub(tape.Log(tape.Add(product, tape.Const(3))), tape.Add(tape.Div(a, tape.Mul(b, one)), tape.Mul(b, zero)))
	if tape.Len() != 10 {
		t.Errorf("the tape has %d nodes", tape.Len())
	}
	for _, at := range [][2]float64{{2, 5}, {0.3, 0.7}} {
		x, y := at[0], at[1]
		tape.Set(a, x)
		tape.Set(b, y)
		tape.Evaluate()
		gradients, hessian, adjoints := dense.New(tape.Len(), 2), dense.New(2, 2), make([]float64, tape.Len())
		gradients.Row(int(a))[0], gradients.Row(int(b))[1] = 1, 1
		tape.Gradients(gradients)
		tape.Adjoints(adjoints, f)
		tape.AddCurvature(hessian, gradients, adjoints)

		s := x*y + 3
		byX, byY := y/s-1/y, x/s+x/(y*y)
		for name, pair := range map[string][2]float64{
			"f":  {tape.Value(f), math.Log(s) - x/y},
			"∂x": {gradients.Row(int(f))[0], byX}, "∂y": {gradients.Row(int(f))[1], byY},
			"adjoint of x": {adjoints[a], byX}, "adjoint of y": {adjoints[b], byY},
			"∂xx": {hessian.Row(0)[0], -y * y / (s * s)},
			"∂xy": {hessian.Row(1)[0], 3/(s*s) + 1/(y*y)},
			"∂yy": {hessian.Row(1)[1], -x*x/(s*s) - 2*x/(y*y*y)},
		} {
			if !(math.Abs(pair[0]/pair[1]-1) < 1e-13) {
				t.Errorf("at %v, %s is %v, want %v", at, name, pair[0], pair[1])
			}
		}
	}
}
