package quadform

import "harqlab/model/internal/dense"

// Derivatives returns the gradient of P(V ≤ x) by the ln s_k², and if it is
// asked for, the lower triangle of the Hessian. Both live in arena.
//
// With A = S·C·S, B = z·A·(I + z·A)⁻¹ and v = (I + z·A)⁻¹·s,
//
//	∂_k ln M = −Shape·B_kk − Sight·z·v_k²,
//	∂_j ∂_k ln M = δ_jk·∂_k ln M + B_jk·(Shape·B_jk + 2·Sight·z·v_j·v_k).
func (f Form) Derivatives(arena *dense.Arena, x, refinement float64, second bool) (gradient []float64, hessian dense.Matrix) {
	n := len(f.values)
	gradient, hessian = arena.Zeros(1, n).Data, arena.Zeros(n, n)
	scratch := make([]complex128, 4*n)
	shares, row, v, slopes := scratch[:n], scratch[n:2*n], scratch[2*n:3*n], scratch[3*n:]
	f.integrate(x, refinement, func(z, term complex128) {
		f.resolve(z, shares, v)
		sight := dense.Scaled(f.Sight, z)
		for k := range n {
			first := k
			if second {
				first = 0
			}
			f.combine(row[:k+1], shares, first)
			slopes[k] = -dense.Scaled(f.Shape, row[k]) - sight*v[k]*v[k]
			gradient[k] += real(term * slopes[k])
			for j := 0; second && j <= k; j++ {
				bend := row[j] * (dense.Scaled(f.Shape, row[j]) + 2*sight*v[j]*v[k])
				hessian.Row(k)[j] += real(term * (slopes[j]*slopes[k] + bend))
			}
		}
	})
	for k, slope := range gradient {
		hessian.Row(k)[k] += slope
	}
	return gradient, hessian
}

// resolve writes the eigenvalues of B to shares, and fills v.
func (f Form) resolve(z complex128, shares, v []complex128) {
	clear(v)
	for i, value := range f.values {
		rest := dense.Inverse(1 + dense.Scaled(value, z))
		shares[i] = dense.Scaled(value, z) * rest
		for k := 0; f.Sight > 0 && k < len(v); k++ {
			v[k] += dense.Scaled(f.vectors.Row(i)[k]*f.sights[i], rest)
		}
	}
}

// combine sets row[j] = B_kj from j = first up to the last entry, j = k.
func (f Form) combine(row, shares []complex128, first int) {
	k := len(row) - 1
	row = row[first:]
	clear(row)
	for i, share := range shares {
		u := f.vectors.Row(i)
		share = dense.Scaled(u[k], share)
		for j, entry := range u[first : k+1] {
			row[j] += dense.Scaled(entry, share)
		}
	}
}
