// Package quadform gives the distribution of the sum of the SNRs of correlated
// rounds, which is a quadratic form in Gaussian gains:
//
//	V = Σ_k s_k²·|μ + g_k|².
//
// Each g_k has Shape independent complex components with unit variance, the
// rounds have the correlation C, and |μ|² = Sight. With S = diag(s) and the
// eigenvalues λ_i and eigenvectors u_i of S·C·S, the Laplace transform of V is
//
//	M(z) = Π_i (1 + z·λ_i)^−Shape · exp(−Sight·z·(u_iᵀs)²/(1 + z·λ_i)).
//
// That also defines V for a Shape that is not whole.
package quadform

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"harqlab/model/internal/dense"
)

// Law is the law of one round's gain.
type Law struct{ Shape, Sight float64 }

// Form is the sum over some rounds.
type Form struct {
	Law
	// values holds the λ_i, and sights the u_iᵀs. Row i of vectors is u_i.
	values, sights []float64
	vectors        dense.Matrix
}

// Prefixes returns the form of the first round, of the first two, and so on.
// Row k of factor is that round's row of any F with C = F·Fᵀ, and may leave out
// trailing zeros, but is no shorter than the row before. The forms live in arena.
//
// It rotates the rows of S·F until they are orthogonal (the one-sided Jacobi
// method). Unlike a method that forms C, this keeps the tiny eigenvalues of slow
// fading, and each form starts from the rotations of the one before.
func Prefixes(arena *dense.Arena, law Law, amplitudes []float64, factor [][]float64) []Form {
	n := len(amplitudes)
	forms := make([]Form, n)
	rows, vectors := arena.Zeros(n, len(factor[n-1])), arena.Zeros(n, n)
	r := rotator{rows: make([][]float64, 0, n), vectors: make([][]float64, 0, n), norms: arena.Vector(n)}
	for l, s := range amplitudes {
		floats.ScaleTo(rows.Row(l)[:len(factor[l])], s, factor[l])
		vectors.Row(l)[l] = 1
		r.rows, r.vectors = r.rows[:0], r.vectors[:0]
		for i := range l + 1 {
			r.rows, r.vectors = append(r.rows, rows.Row(i)[:len(factor[l])]), append(r.vectors, vectors.Row(i)[:l+1])
		}
		r.orthogonalise()

		f := Form{Law: law, values: arena.Vector(l + 1), sights: arena.Vector(l + 1), vectors: arena.Matrix(l+1, l+1)}
		copy(f.values, r.norms)
		for i, u := range r.vectors {
			copy(f.vectors.Row(i), u)
			f.sights[i] = floats.Dot(u, amplitudes[:l+1])
		}
		forms[l] = f
	}
	return forms
}

const (
	// Rows count as orthogonal once the cosine between them is below
	// orthogonality. TestFormMatchesDeterminant would notice a looser bound.
	orthogonality = 1e-14
	// A rotation that leaves a row with less than roundingShare of its squared
	// length has left only rounding error: the two rows were parallel.
	roundingShare = 1e-30
	// maxSweeps is several times what the rotations need, since they converge quadratically.
	maxSweeps = 40
)

// rotator holds the rows to rotate, their squared lengths, and the product of
// the rotations so far.
type rotator struct {
	rows, vectors [][]float64
	norms         []float64
}

// orthogonalise leaves NaN in the norms if it does not converge.
func (r rotator) orthogonalise() {
	last := len(r.rows) - 1
	r.norms[last] = floats.Dot(r.rows[last], r.rows[last])
	for range maxSweeps {
		rotated := false
		for j := last; j > 0; j-- {
			for i := range j {
				rotated = r.rotate(i, j) || rotated
			}
		}
		if !rotated {
			return
		}
	}
	r.norms[last] = math.NaN()
}

// rotate makes rows i and j orthogonal, and reports whether they were not.
func (r rotator) rotate(i, j int) bool {
	overlap := floats.Dot(r.rows[i], r.rows[j])
	if !(math.Abs(overlap) > orthogonality*math.Sqrt(r.norms[i])*math.Sqrt(r.norms[j])) {
		return false
	}
	half := (r.norms[j] - r.norms[i]) / (2 * overlap)
	tan := math.Copysign(1, half) / (math.Abs(half) + math.Hypot(1, half))
	cos := 1 / math.Sqrt(1+tan*tan)
	turn(r.vectors[i], r.vectors[j], cos, cos*tan)
	first, second := turn(r.rows[i], r.rows[j], cos, cos*tan)
	r.setNorm(i, first)
	r.setNorm(j, second)
	return true
}

func (r rotator) setNorm(i int, norm float64) {
	if norm <= roundingShare*r.norms[i] {
		clear(r.rows[i])
		norm = 0
	}
	r.norms[i] = norm
}

// turn rotates two vectors in their plane, and returns their squared lengths.
func turn(a, b []float64, cos, sin float64) (normA, normB float64) {
	b = b[:len(a)]
	for k := range a {
		x, y := cos*a[k]-sin*b[k], sin*a[k]+cos*b[k]
		a[k], b[k], normA, normB = x, y, normA+x*x, normB+y*y
	}
	return normA, normB
}
