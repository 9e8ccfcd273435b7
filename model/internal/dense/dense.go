// Package dense holds the small matrix kernels in which the exact outage spends
// its time, and an arena for their operands. Each kernel has a portable form,
// and on amd64 one for AVX2 that differs from it only by rounding.
//
// The portable products are gonum's. At these sizes the assembly is about ten times
// as fast, as BenchmarkMul shows. gonum has no arena, and no complex vectors with
// their parts kept apart.
package dense

import (
	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/gonum"
	"gonum.org/v1/gonum/floats"
)

// kernelSet is one implementation of the exported functions of the same names.
type kernelSet struct {
	mul         func(c, a, b Matrix)
	dot         func(a, b []float64) float64
	geometric   func(v []float64, first, ratio complex128)
	mulElements func(c, a, b Matrix, sign float64)
	relative    func(a, b, m Matrix)
}

var (
	portable = kernelSet{mul, floats.Dot, geometric, mulElements, relative}
	kernels  = fastest()
)

// Matrix is a row-major matrix with no gaps between its rows.
type Matrix struct {
	Rows, Cols int
	Data       []float64
}

// Row returns row i. A Matrix does not fit in registers, so a value receiver would
// be copied for every row.
func (m *Matrix) Row(i int) []float64 {
	return m.Data[i*m.Cols : (i+1)*m.Cols]
}

// Slice returns rows from to to−1, sharing their storage.
func (m *Matrix) Slice(from, to int) Matrix {
	return Matrix{to - from, m.Cols, m.Data[from*m.Cols : to*m.Cols]}
}

// Mul sets c = a·b. The number of columns of b is a multiple of 8.
func Mul(c, a, b Matrix) { kernels.mul(c, a, b) }

// Dot returns the dot product of a and the first len(a) numbers of b.
func Dot(a, b []float64) float64 { return kernels.dot(a, b[:len(a)]) }

func mul(c, a, b Matrix) {
	if a.Cols == 0 {
		clear(c.Slice(0, a.Rows).Data)
		return
	}
	gonum.Implementation{}.Dgemm(blas.NoTrans, blas.NoTrans, a.Rows, b.Cols, a.Cols, 1, a.Data, a.Cols, b.Data, b.Cols, 0, c.Data, b.Cols)
}

// RowOf returns v as a matrix of one row.
func RowOf(v []float64) Matrix { return Matrix{1, len(v), v} }

// New returns a matrix of zeros.
func New(rows, cols int) Matrix { return Matrix{rows, cols, make([]float64, rows*cols)} }
