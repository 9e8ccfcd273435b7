package sqp

import (
	"math"

	"harqlab/model/internal/dense"
)

// The matrices here mostly have under ten rows, where gonum's checks and
// dispatch take longer than the arithmetic.

func dot(a, b []float64) (sum float64) {
	b = b[:len(a)]
	for i, x := range a {
		sum += x * b[i]
	}
	return sum
}

// addScaled adds scale·x to sum.
func addScaled(sum []float64, scale float64, x []float64) {
	x = x[:len(sum)]
	for i := range sum {
		sum[i] += scale * x[i]
	}
}

// normalise scales x to length 1, unless it is 0, and returns the length that it had.
func normalise(x []float64) float64 {
	length := math.Sqrt(dot(x, x))
	if length > 0 {
		for i, scale := 0, 1/length; i < len(x); i++ {
			x[i] *= scale
		}
	}
	return length
}

// cholesky replaces the lower triangle of H by F, where H = F·Fᵀ, and reports
// whether H is positive definite.
func cholesky(m dense.Matrix) bool {
	for i := range m.Rows {
		row := m.Row(i)
		solveLower(m, row[:i])
		pivot := row[i] - dot(row[:i], row)
		if !(pivot > 0) {
			return false
		}
		row[i] = math.Sqrt(pivot)
	}
	return true
}

// solveLower replaces x by F⁻¹x, for the first len(x) rows of a lower triangle F.
func solveLower(f dense.Matrix, x []float64) {
	for i := range x {
		row := f.Row(i)
		x[i] = (x[i] - dot(x[:i], row)) / row[i]
	}
}

// solveUpper replaces x by F⁻ᵀx, for the first len(x) rows of a lower triangle F.
func solveUpper(f dense.Matrix, x []float64) {
	for i := len(x) - 1; i >= 0; i-- {
		row := f.Row(i)
		x[i] /= row[i]
		addScaled(x[:i], -x[i], row)
	}
}

// quadraticForm returns xᵀHx, given the lower triangle of H.
func quadraticForm(h dense.Matrix, x []float64) (sum float64) {
	for i, xi := range x {
		row := h.Row(i)
		sum += xi * (row[i]*xi + 2*dot(x[:i], row))
	}
	return sum
}

// workspace cuts vectors from one allocation, for as long as it lasts.
type workspace []float64

func (w *workspace) vector(n int) []float64 {
	if len(*w) < n {
		return make([]float64, n)
	}
	v := (*w)[:n:n]
	*w = (*w)[n:]
	return v
}

func (w *workspace) matrix(rows, cols int) dense.Matrix {
	return dense.Matrix{Rows: rows, Cols: cols, Data: w.vector(rows * cols)}
}
