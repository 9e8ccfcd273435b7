package importance

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"harqlab/model/internal/inorder"
)

// A proposal is the law that one complex fade is drawn from in place of its
// true, Gaussian law. It is a mixture of the true law and of uniform laws on a
// ladder of discs around 0. The discs can make up any density that falls with
// the power, as that of the failures does; the true law bounds the weights.
type proposal struct {
	// tops holds the largest power in each disc, rising in steps of 1.5 dB.
	tops []float64
	// shares holds the probability of each disc, and then of the true law.
	shares []float64
}

// A fade is one draw, with the density of the true law there. Densities are
// per unit of area over π.
type fade struct {
	value   complex128
	density float64
}

func (f fade) power() float64 { return real(f.value)*real(f.value) + imag(f.value)*imag(f.value) }

// newProposal returns a first guess for a fade of unit mean power that makes
// decoding fail when its power is around critical.
func newProposal(critical float64) *proposal {
	p := &proposal{}
	for top := min(critical, 1) / 64; top < 8; top *= math.Sqrt2 {
		p.tops = append(p.tops, top)
		p.shares = append(p.shares, 1/(1+math.Pow(math.Log(top/critical), 2)))
	}
	floats.Scale(0.7/inorder.Sum(p.shares), p.shares)
	p.shares = append(p.shares, 0.3)
	return p
}

// truthful returns the true law itself.
func truthful() *proposal { return &proposal{shares: []float64{1}} }

// draw returns a fade whose true law is CN(mean, variance), and its weight: the
// true density over the proposal's.
func (p *proposal) draw(rng *rand.Rand, mean complex128, variance float64) (f fade, weight float64) {
	k := 0
	for u := rng.Float64(); k < len(p.tops) && u >= p.shares[k]; k++ {
		u -= p.shares[k]
	}
	var distance float64 // from the mean, squared, in variances
	if phase := 2 * math.Pi * rng.Float64(); k < len(p.tops) {
		f.value = cmplx.Rect(math.Sqrt(p.tops[k]*rng.Float64()), phase)
		distance = fade{value: f.value - mean}.power() / variance
	} else {
		distance = rng.ExpFloat64()
		f.value = mean + cmplx.Rect(math.Sqrt(variance*distance), phase)
	}
	f.density = math.Exp(-distance) / variance
	return f, f.density / p.density(f)
}

// firstDisc returns the smallest disc that holds a fade.
func (p *proposal) firstDisc(f fade) int {
	k, _ := slices.BinarySearch(p.tops, f.power())
	return k
}

func (p *proposal) density(f fade) float64 {
	density := p.shares[len(p.tops)] * f.density
	for k := p.firstDisc(f); k < len(p.tops); k++ {
		density += p.shares[k] / p.tops[k]
	}
	return density
}

// adapt fits the shares to fades whose weights add up to 1, by expectation
// maximisation. It takes a fixed number of steps, since a rough fit serves as
// well as the best.
func (p *proposal) adapt(fades []fade, weights []float64) {
	const steps, negligible = 20, 1e-12
	for range steps {
		next := make([]float64, len(p.shares))
		for i, f := range fades {
			if weights[i] < negligible {
				continue // its density may vanish as the shares move
			}
			claim := weights[i] / p.density(f)
			for k := p.firstDisc(f); k < len(p.tops); k++ {
				next[k] += claim * p.shares[k] / p.tops[k]
			}
			next[len(p.tops)] += claim * p.shares[len(p.tops)] * f.density
		}
		floats.Scale(1/inorder.Sum(next), next)
		p.shares = next
	}
}

// hedge provides for failures that no draw has shown. It gives a part of the
// probability to the true law and to every disc, and lets each disc leak into the
// larger ones, so that a failure far down the waterfall has no huge weight.
func (p *proposal) hedge(part float64) {
	const leaks, carries = 0.3, 0.6 // of a disc's share, and of the leak from one disc to the next
	var leak float64
	for k := range p.tops {
		kept := p.shares[k] * (1 - leaks)
		leak += p.shares[k] - kept
		p.shares[k] = (1-part)*(kept+leak*(1-carries)) + part/2/float64(len(p.tops))
		leak *= carries
	}
	p.shares[len(p.tops)] = (1-part)*(p.shares[len(p.tops)]+leak) + part/2
}
