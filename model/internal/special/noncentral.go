package special

import (
	"math"

	"harqlab/model/internal/memo"
)

// NoncentralGamma is the family of noncentral gamma laws with one shape m and
// the scale 1. The member with the noncentrality λ ≥ 0 is the law of half a
// chi-square variable with 2m degrees of freedom and the noncentrality 2λ. It
// has the mean m + λ and the density
//
//	f(x) = x^(m−1)/Γ(m) · exp(−(√x − √λ)² + LogBessel(2√(λx))).
type NoncentralGamma struct {
	// Shape is m, and LogGamma is ln Γ(m).
	Shape, LogGamma float64

	// pieces holds LogBessel as polynomials, each on an eighth of an octave of z + 1.
	pieces [octaves << pieceBits][pieceTerms]float64
}

const (
	// octaves is how far the table reaches; LogBessel is slower beyond it.
	octaves = 40
	// pieceBits and pieceTerms trade the size of the table against the length of
	// its polynomials. TestLogBesselTableMatchesItsSource holds their accuracy.
	pieceBits  = 3
	pieceTerms = 10
	// keptShapes bounds the cache of tables, each of which takes 26 kB.
	keptShapes = 64
)

var shapes = memo.New(keptShapes, newNoncentralGamma)

// NoncentralGammaOf returns the family with the shape m ≥ 0.5. The first call
// for a shape takes about 0.3 ms. The result is shared: read only.
func NoncentralGammaOf(m float64) *NoncentralGamma { return shapes.Get(m) }

// LogDensity returns ln f(x) for x > 0.
func (g *NoncentralGamma) LogDensity(lambda, x float64) float64 {
	a, b := math.Sqrt(lambda), math.Sqrt(x)
	return (g.Shape-1)*math.Log(x) - g.LogGamma - (a-b)*(a-b) + g.LogBessel(2*a*b)
}

// LogBessel returns, for z ≥ 0, the logarithm of the modified Bessel function
// of the order m − 1, scaled so that it falls smoothly from 0 at z = 0:
//
//	ln(e^−z·Γ(m)·(z/2)^(1−m)·I_(m−1)(z)) = ln ₀F₁(; m; z²/4) − z.
//
// Its error is below 1e-14·(1 + |LogBessel|).
func (g *NoncentralGamma) LogBessel(z float64) float64 {
	i, t, _ := locate(z)
	if i >= uint64(len(g.pieces)) {
		return logBessel(g.Shape, z)
	}
	c, t2 := &g.pieces[i], t*t
	t4 := t2 * t2
	return c[0] + c[1]*t + (c[2]+c[3]*t)*t2 + (c[4]+c[5]*t+(c[6]+c[7]*t)*t2+(c[8]+c[9]*t)*t4)*t4
}

// LogBesselSlope returns the derivative of LogBessel, I_m(z)/I_(m−1)(z) − 1, to
// a relative error of about 1e-10.
func (g *NoncentralGamma) LogBesselSlope(z float64) float64 {
	i, t, stretch := locate(z)
	if i >= uint64(len(g.pieces)) {
		return (0.5 - g.Shape) / z * (1 - (g.Shape-1.5)/(2*z))
	}
	c, t2 := &g.pieces[i], t*t
	t4 := t2 * t2
	return stretch * (c[1] + 2*c[2]*t + (3*c[3]+4*c[4]*t)*t2 + (5*c[5]+6*c[6]*t+(7*c[7]+8*c[8]*t)*t2+9*c[9]*t4)*t4)
}

// locate reads from the bits of z + 1 the piece that holds z, the place t in
// [−1, 1) within that piece, and dt/dz.
func locate(z float64) (piece uint64, t, stretch float64) {
	const fraction, bias = 52, 1023
	bits := math.Float64bits(z + 1)
	t = 2*math.Float64frombits(bits<<pieceBits&(1<<fraction-1)|bias<<fraction) - 3
	stretch = math.Float64frombits((2*bias + pieceBits + 1 - bits>>fraction) << fraction)
	return bits>>(fraction-pieceBits) - bias<<pieceBits, t, stretch
}

// newNoncentralGamma interpolates logBessel at the Chebyshev points of each piece.
func newNoncentralGamma(m float64) *NoncentralGamma {
	g := &NoncentralGamma{Shape: m}
	g.LogGamma, _ = math.Lgamma(m)
	var nodes [pieceTerms]float64
	for j := range nodes {
		nodes[j] = math.Cos(math.Pi * (float64(j) + 0.5) / pieceTerms)
	}
	for i := range g.pieces {
		const perOctave = 1 << pieceBits
		c := &g.pieces[i]
		for j, t := range nodes {
			c[j] = logBessel(m, math.Ldexp(1+(float64(i%perOctave)+(t+1)/2)/perOctave, i/perOctave)-1)
		}
		// Divided differences, and from Newton's form to powers of t.
		for k := 1; k < pieceTerms; k++ {
			for j := pieceTerms - 1; j >= k; j-- {
				c[j] = (c[j] - c[j-1]) / (nodes[j] - nodes[j-k])
			}
		}
		for k := pieceTerms - 2; k >= 0; k-- {
			for j := k; j < pieceTerms-1; j++ {
				c[j] -= nodes[k] * c[j+1]
			}
		}
	}
	return g
}
