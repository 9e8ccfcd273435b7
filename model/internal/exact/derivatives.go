package exact

import (
	"gonum.org/v1/gonum/floats"

	"harqlab/model/internal/dense"
	"harqlab/model/internal/inorder"
	"harqlab/model/internal/outage"
)

// derivatives collects the parts of an [outage.Derivatives].
type derivatives struct {
	// gradient has a row for each round and a column for each variable.
	gradient dense.Matrix
	// hessians[i] is the lower triangle of Σ_l weights[i][l]·∇²p_l.
	hessians []dense.Matrix
	weights  [][]float64
}

// rateVariable is the number of the variable ln R.
const rateVariable = 0

// snrVariable returns the number of the variable ln SNR of round k.
func snrVariable(k int) int { return 1 + k }

// lengthVariable returns the number of the variable ln b of round k.
func (d derivatives) lengthVariable(k int) int { return 1 + d.gradient.Rows + k }

func (d derivatives) byLengths() bool { return d.gradient.Cols > 1+d.gradient.Rows }

// newDerivatives returns zeros, in one allocation of their own.
func (e *evaluator) newDerivatives(byLengths bool, weights [][]float64) derivatives {
	rounds, size := len(e.rounds), 1+len(e.rounds)
	if byLengths {
		size += rounds
	}
	e.whole.carve(dense.New(rounds+size*len(weights), size), rounds, weights)
	return e.whole
}

// blank returns zeros of the same shape as d, which last until the next call.
func (e *evaluator) blank(d derivatives) derivatives {
	e.part.carve(e.arena.Zeros(d.gradient.Rows+d.gradient.Cols*len(d.weights), d.gradient.Cols), d.gradient.Rows, d.weights)
	return e.part
}

func (d *derivatives) carve(m dense.Matrix, rounds int, weights [][]float64) {
	d.gradient, d.hessians, d.weights = m.Slice(0, rounds), d.hessians[:0], weights
	for i := range weights {
		d.hessians = append(d.hessians, m.Slice(rounds+i*m.Cols, rounds+(i+1)*m.Cols))
	}
}

// addSecond adds to the second derivative of p_l by the ln SNR of rounds k and j ≤ k.
func (d derivatives) addSecond(l, k, j int, value float64) {
	for i, hessian := range d.hessians {
		hessian.Row(snrVariable(k))[snrVariable(j)] += d.weights[i][l] * value
	}
}

// addAtThreshold adds the threshold's weight times a part that has derivatives by
// the ln SNR alone. Those by the rate follow, since raising the threshold is the
// same as lowering every SNR.
func (d derivatives) addAtThreshold(part derivatives, t threshold) {
	for l := range part.gradient.Rows {
		all := inorder.Sum(part.gradient.Row(l))
		part.gradient.Row(l)[rateVariable] = -t.byRate * all
		for i, hessian := range part.hessians {
			hessian.Row(rateVariable)[rateVariable] -= t.byRate2 * part.weights[i][l] * all
		}
	}
	floats.AddScaled(d.gradient.Data, t.weight, part.gradient.Data)
	for i, hessian := range part.hessians {
		for v := snrVariable(0); v < hessian.Rows; v++ {
			var all float64
			for w := snrVariable(0); w < hessian.Rows; w++ {
				all += hessian.Data[max(v, w)*hessian.Cols+min(v, w)]
			}
			hessian.Row(v)[rateVariable] = -t.byRate * all
			hessian.Row(rateVariable)[rateVariable] += t.byRate * t.byRate * all
		}
		floats.AddScaled(d.hessians[i].Data, t.weight, hessian.Data)
	}
}

// export completes the Hessians, and shares d's numbers.
func (d derivatives) export() (out outage.Derivatives) {
	all := make([][]float64, 0, d.gradient.Rows+len(d.hessians)*d.gradient.Cols)
	rows := func(m dense.Matrix) [][]float64 {
		for i := range m.Rows {
			all = append(all, m.Row(i))
		}
		return all[len(all)-m.Rows : len(all) : len(all)]
	}
	out.Gradient = rows(d.gradient)
	if len(d.hessians) > 0 {
		out.Hessians = make([][][]float64, len(d.hessians))
	}
	for i, lower := range d.hessians {
		hessian := rows(lower)
		for v := range hessian {
			for w := range v {
				hessian[w][v] = hessian[v][w]
			}
		}
		out.Hessians[i] = hessian
	}
	return out
}
