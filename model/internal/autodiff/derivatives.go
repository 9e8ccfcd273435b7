package autodiff

import "harqlab/model/internal/dense"

// partials returns the derivatives of node n by its two operands.
func (t *Tape) partials(n int) (byA, byB float64) {
	op, v := t.operations[n], t.values
	switch op.operator {
	case add:
		return 1, 1
	case sub:
		return 1, -1
	case mul:
		return v[op.b], v[op.a]
	case div:
		return 1 / v[op.b], -v[n] / v[op.b]
	case log:
		return 1 / v[op.a], 0
	}
	return 0, 0
}

// Gradients fills in a row for each node of an evaluated tape: its gradient by
// the caller's variables. The caller gives the rows of the inputs, and leaves
// those of the constants 0.
func (t *Tape) Gradients(gradients dense.Matrix) {
	for n, op := range t.operations {
		if op.operator <= constant {
			continue
		}
		byA, byB := t.partials(n)
		row, a, b := gradients.Row(n), gradients.Row(int(op.a)), gradients.Row(int(op.b))
		for v := range row {
			row[v] = byA*a[v] + byB*b[v]
		}
	}
}

// Adjoints writes the derivative of the output by each node of an evaluated tape.
func (t *Tape) Adjoints(adjoints []float64, output Node) {
	clear(adjoints)
	adjoints[output] = 1
	for n := int(output); n >= 0; n-- {
		if op := t.operations[n]; adjoints[n] != 0 && op.operator > constant {
			byA, byB := t.partials(n)
			adjoints[op.a] += adjoints[n] * byA
			adjoints[op.b] += adjoints[n] * byB
		}
	}
}

// AddCurvature adds to a lower triangle the Hessian that an output would have if
// the inputs were linear in the variables. The rest of its Hessian is the sum of
// each input's own Hessian times its adjoint. For a weighted sum of outputs, pass
// that sum of their adjoints.
func (t *Tape) AddCurvature(hessian, gradients dense.Matrix, adjoints []float64) {
	for n, op := range t.operations {
		if adjoints[n] == 0 {
			continue
		}
		switch own, a, b := gradients.Row(n), gradients.Row(int(op.a)), gradients.Row(int(op.b)); op.operator {
		case mul:
			addOuter(hessian, adjoints[n], a, 1, b)
		case div:
			addOuter(hessian, -adjoints[n], own, 1/t.values[op.b], b)
		case log:
			addSquare(hessian, -adjoints[n], own)
		}
	}
}

// addSquare adds scale·x·xᵀ to a lower triangle.
func addSquare(m dense.Matrix, scale float64, x []float64) {
	for v, xv := range x {
		row, weight := m.Row(v)[:v+1], scale*xv
		for u := range row {
			row[u] += weight * x[u]
		}
	}
}

// addOuter adds u·wᵀ + w·uᵀ to a lower triangle, for u = scaleX·x and w = scaleY·y.
// The scales stay apart because their product can overflow.
func addOuter(m dense.Matrix, scaleX float64, x []float64, scaleY float64, y []float64) {
	for v, w := range y {
		if w *= scaleY; w == 0 {
			continue
		}
		for u, xu := range x[:v+1] {
			m.Data[v*m.Cols+u] += scaleX * xu * w
		}
		for u := v; u < len(x); u++ {
			m.Data[u*m.Cols+v] += scaleX * x[u] * w
		}
	}
}
