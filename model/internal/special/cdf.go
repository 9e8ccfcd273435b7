package special

import (
	"math"

	"harqlab/model/internal/quadrature"
)

const (
	// The series of [NoncentralGamma.At] serves where x is at most seriesExcess
	// above the shape, and either λ ≤ seriesLambda or λ·x ≤ seriesProduct. Beyond
	// that it would be long, and the density is clear of 0 and easy to integrate.
	// TestNoncentralCDFMatchesGammaMixture has points on both sides.
	seriesExcess  = 150
	seriesLambda  = 200
	seriesProduct = 1e4
	// With λ·x ≤ seriesProduct, a λ above vanishingLambda leaves less than 1e-300.
	vanishingLambda = 900
	// maxSeriesTerms is more than the series needs for shapes up to 1e4.
	maxSeriesTerms = 2000

	// The integral ends where the density has fallen by tailNats, and has tailNodes.
	tailNats  = 36
	tailNodes = 28
)

// At returns the law with the noncentrality λ at x ≥ 0. Its CDF keeps a relative
// error of about 1e-11 in the lower tail.
func (g *NoncentralGamma) At(lambda, x float64) Point {
	switch short := x <= g.Shape+seriesExcess; {
	case x == 0 || lambda > vanishingLambda && lambda*x <= seriesProduct:
		return Point{}
	case short && (lambda <= seriesLambda || lambda*x <= seriesProduct):
		return g.bySeries(lambda, x)
	}
	return g.byQuadrature(lambda, x)
}

// bySeries sums F = Σ_n x^(m+n)·e^−x/Γ(m+n+1) · P(K ≤ n), for a Poisson variable
// K with the mean λ. Every term is positive.
func (g *NoncentralGamma) bySeries(lambda, x float64) Point {
	var sum Point
	power, poisson, below := 1.0, 1.0, 1.0 // each over its value at n = 0
	for n := 0.0; n < maxSeriesTerms; n++ {
		term, density := power*below, power*poisson*(g.Shape+n)
		sum.CDF += term
		sum.Density += density
		sum.Drift += n * density
		if term <= 1e-16*sum.CDF {
			break
		}
		power *= x / (g.Shape + n + 1)
		poisson *= lambda / (n + 1)
		below += poisson
	}
	cdf := math.Exp(g.Shape*math.Log(x) - x - lambda - g.LogGamma + math.Log(sum.CDF/g.Shape))
	return Point{CDF: min(cdf, 1), Density: cdf / x * (sum.Density / sum.CDF), Drift: cdf / x * (sum.Drift / sum.CDF)}
}

// byQuadrature integrates the density of the amplitude √x away from its peak.
// There it falls at least as fast as exp(−slope·distance − distance²).
func (g *NoncentralGamma) byQuadrature(lambda, x float64) Point {
	centre, amplitude := math.Sqrt(lambda), math.Sqrt(x)
	offset, bessel := (x-lambda)/(amplitude+centre), g.LogBesselSlope(2*centre*amplitude)
	slope := (2*g.Shape-1)/amplitude - 2*offset + 2*centre*bessel
	length := min(2*tailNats/(math.Abs(slope)+math.Sqrt(slope*slope+4*tailNats)), amplitude)

	var tail float64
	rule := quadrature.Legendre(tailNodes)
	for i, node := range rule.Nodes {
		tail += length * rule.Weights[i] * g.AmplitudeDensity(centre, offset-math.Copysign(length*node, slope))
	}
	density := g.AmplitudeDensity(centre, offset) / (2 * amplitude)
	if math.Signbit(slope) {
		tail = 1 - tail
	}
	return Point{CDF: tail, Density: density, Drift: centre * amplitude * (1 + bessel) * density}
}

// AmplitudeDensity returns the density of √x at centre + offset > 0, for the
// noncentrality centre². The offset keeps its digits however large the centre is.
func (g *NoncentralGamma) AmplitudeDensity(centre, offset float64) float64 {
	amplitude := centre + offset
	exponent := g.LogBessel(2*centre*amplitude) - offset*offset
	if g.Shape == 1 { // saves the logarithm in Rayleigh fading
		return 2 * amplitude * math.Exp(exponent)
	}
	return 2 * math.Exp(exponent+(2*g.Shape-1)*math.Log(amplitude)-g.LogGamma)
}
