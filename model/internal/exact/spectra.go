package exact

import (
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/floats"

	"harqlab/model/internal/dense"
	"harqlab/model/internal/quadrature"
)

// spectra computes m(z | t) = E[(1 + γ)^(−z/nats) | t] for one round, at every
// node z of a contour and t of a fade grid. Given t, γ = c·|√λ + w|² with
// c = SNR·Own and λ = t·Shared/Own.
type spectra struct {
	arena   *dense.Arena
	contour contour
	level   Level
	nats    float64
}

// transform writes m to the complex matrix out[0], one row for each fade. If out
// has three matrices, the others get the first two derivatives by ln SNR.
func (s spectra) transform(out []dense.Matrix, r Round, fades fadeGrid) {
	if r.Own == 0 {
		s.points(out, r, fades)
		return
	}
	diffuse := 0
	for diffuse < len(fades) && r.Shared*fades[diffuse].power < tail*r.Own {
		diffuse++
	}
	if diffuse > 0 {
		s.mixture(out, r, fades[:diffuse])
	}
	for from, to := diffuse, diffuse; from < len(fades); from = to {
		for to = from + 1; to < len(fades) && r.amplitude(fades[to]) < r.amplitude(fades[from])+reach; {
			to++
		}
		s.peaks(out, from, r, fades[from:to])
	}
}

// rateFactor returns the derivatives by ln Nats of the weights, which are
// proportional to e^z with z/Nats held fixed.
func (s spectra) rateFactor(fades int) factor {
	slope, bend := s.tabulate(fades, func(z complex128) (complex128, complex128) {
		return cmplx.Conj(z), cmplx.Conj(z + z*z)
	})
	return factor{slope.Data, bend.Data}
}

// tabulate returns two complex matrices, each of whose rows holds f(z_j).
func (s spectra) tabulate(rows int, f func(z complex128) (complex128, complex128)) (a, b dense.Matrix) {
	a, b = s.arena.Matrix(rows, 2*s.contour.size()), s.arena.Matrix(rows, 2*s.contour.size())
	for j := 0; j < s.contour.size() && rows > 0; j++ {
		x, y := f(s.contour.node(j))
		dense.Set(a.Row(0), j, x)
		dense.Set(b.Row(0), j, y)
	}
	for i := 1; i < rows; i++ {
		copy(a.Row(i), a.Row(0))
		copy(b.Row(i), b.Row(0))
	}
	return a, b
}

// wave fills the complex vector v with e^(−z_j·y/nats).
func (s spectra) wave(v []float64, y float64) {
	sin, cos := math.Sincos(math.Pi * y / s.nats)
	dense.Geometric(v, complex(math.Exp(-s.contour.damping*y/s.nats), 0), complex(cos, -sin))
}

// mixture handles λ < tail. There γ/c has the law Gamma(n+1), with n drawn from
// Poisson(λ), so the transforms of a few gamma laws serve every t.
func (s spectra) mixture(out []dense.Matrix, r Round, fades fadeGrid) {
	defer s.arena.Release(s.arena.Mark())
	c, ratio := r.SNR*r.Own, r.Shared/r.Own
	lambda := ratio * fades[len(fades)-1].power
	top := min(square(math.Sqrt(lambda)+reach), tail/r.Own, math.Expm1(horizon*s.nats)/c) // of γ/c

	// Over all t, n is geometric with ratio Shared.
	most := min(lambda, top)
	terms := 1 + int(min(float64(23+s.level)/math.Abs(math.Log(r.Shared)), most+6.5*math.Sqrt(most)+7))
	mix := s.arena.Matrix(len(fades), terms)
	for i, node := range fades {
		poisson(mix.Row(i), ratio*node.power, 1)
	}
	gammas := s.gammaTransforms(terms+len(out)-1, c, top, lambda)
	for order := range out {
		dense.Mul(out[order].Slice(0, len(fades)), mix, gammas.Slice(0, terms))
		// The derivative of the n-th law by ln c is n+1 times its difference from the next.
		for n := 0; order+1 < len(out) && n+1 < gammas.Rows; n++ {
			row := gammas.Row(n)
			floats.Scale(float64(n+1), floats.SubTo(row, gammas.Row(n+1), row))
		}
	}
}

// gammaTransforms returns the transforms for n = 0 to terms−1, integrating over
// y = ln(1 + γ) up to γ/c = top. The rule resolves the contour's oscillation
// and the narrowest peak, that of the given λ.
func (s spectra) gammaTransforms(terms int, c, top, lambda float64) dense.Matrix {
	length := math.Log1p(c * top)
	peak := min(square(math.Sqrt(lambda)+1.5), top/2)
	at, width := math.Log1p(c*peak), math.Sqrt(peak)/(1/c+peak)
	rule := quadrature.Legendre(s.level.nodes(13 +
		0.3*s.contour.bandwidth*length/s.nats + 2*math.Sqrt(at)*math.Sqrt(length-at)/width))

	waves := s.arena.Matrix(len(rule.Nodes), 2*s.contour.size())
	densities := s.arena.Matrix(terms, len(rule.Nodes))
	column := s.arena.Vector(terms)
	for q, node := range rule.Nodes {
		y := length * node
		gamma := math.Expm1(y)
		s.wave(waves.Row(q), y)
		poisson(column, gamma/c, length/c*rule.Weights[q]*(1+gamma))
		for n, density := range column {
			densities.Row(n)[q] = density
		}
	}
	out := s.arena.Matrix(terms, waves.Cols)
	dense.Mul(out, densities, waves)
	return out
}

// poisson fills p with scale·e^(−mean)·meanⁿ/n!.
func poisson(p []float64, mean, scale float64) {
	term := scale * math.Exp(-mean)
	for n := range p {
		p[n] = term
		term *= mean / float64(n+1)
	}
}
