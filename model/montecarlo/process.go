package montecarlo

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat/distuv"

	"harqlab/model/internal/fading"
)

// process is a channel that can be drawn round by round, with a look-ahead: each
// fade comes from its law given the earlier fades, times the mean of
// exp(−Σ λ_k·X_k) over the fades X_k still to come. That steers early rounds
// towards the deep fades that later ones will need.
//
// A state holds what the fades so far say about the later ones.
type process interface {
	// lookAhead sets λ, one for each round that will be drawn. It returns
	// ln E[exp(−Σ λ_k·X_k)], and each fade's mean under that tilt.
	lookAhead(lambda []float64) (logMass float64, means []float64)
	// stateSize returns the numbers that a state holds after round l.
	stateSize(l int) int
	// start draws the state before the first round.
	start(rng *rand.Rand, state []float64)
	// predict returns the law of round l's fade.
	predict(state []float64, l int) noncentral
	// draw draws that fade from the law that predict last returned, times
	// exp(−decay·X), and brings the state up to date.
	draw(rng *rand.Rand, state []float64, l int, law noncentral, decay float64) float64
}

// maxGaussianRounds bounds the cost of a [gaussianProcess], whose outages after
// all of L rounds take a time of the order L³ for each sample.
const maxGaussianRounds = 64

// newProcess returns the channel as a process, or nil if it knows no way.
func newProcess(c fading.Channel, rounds int) process {
	var parts, k float64
	switch law := c.Law.(type) {
	case fading.Gamma:
		if chain := newGammaChain(c.Correlation, law.Shape, rounds); chain != nil {
			return chain
		}
		parts = 2 * law.Shape
	case fading.Rice:
		parts, k = 2*float64(law.Antennas), law.K
	}
	if parts == 0 || parts != math.Trunc(parts) || rounds > maxGaussianRounds {
		return nil
	}
	return newGaussianProcess(c.Correlation, int(parts), k, rounds)
}

// noncentral is the law of a fade: the power of a constant plus 2·shape real
// normal variables. The constant has the power coherent, and each variable the
// variance diffuse/2.
type noncentral struct{ shape, coherent, diffuse float64 }

func (n noncentral) mean() float64 { return n.coherent + n.shape*n.diffuse }

// logMass returns ln E[exp(−decay·X)].
func (n noncentral) logMass(decay float64) float64 {
	return -n.shape*math.Log1p(decay*n.diffuse) - n.coherent*n.passedOn(decay)
}

// passedOn returns how fast logMass falls with the coherent power.
func (n noncentral) passedOn(decay float64) float64 { return decay / (1 + decay*n.diffuse) }

// tilted returns the law whose density is this one's times exp(−decay·X).
func (n noncentral) tilted(decay float64) noncentral {
	shrink := 1 / (1 + decay*n.diffuse)
	return noncentral{n.shape, n.coherent * shrink * shrink, n.diffuse * shrink}
}

func (n noncentral) draw(rng *rand.Rand) float64 {
	along := math.Sqrt(n.coherent) + math.Sqrt(n.diffuse/2)*rng.NormFloat64()
	return along*along + n.diffuse/2*chiSquare(rng, 2*n.shape-1)
}

// chiSquare draws a chi-square variable with any degrees of freedom from 0 up.
func chiSquare(rng *rand.Rand, degrees float64) float64 {
	switch degrees {
	case 0:
		return 0
	case 1:
		return square(rng.NormFloat64())
	}
	return distuv.Gamma{Alpha: degrees / 2, Beta: 0.5, Src: rng}.Rand()
}
