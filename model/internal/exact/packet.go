package exact

import (
	"fmt"
	"math"

	"harqlab/model/internal/fading"
	"harqlab/model/internal/outage"
)

// packet is an [outage.Packet] in the units of this package. Round k has the SNR
//
//	γ_k = scale_k·|μ + a_k·w + √(1 − a_k²)·w_k|².
//
// The common fade w and the round's own fade w_k have shape complex components of
// unit variance, and the line of sight has |μ|² = sight. So given w,
// γ_k/(scale_k·own_k) has a noncentral gamma law, which also defines it for a shape
// that is not whole.
type packet struct {
	combining    outage.Combining
	shape, sight float64
	rounds       []round
	// nats is R·ln 2, and blocklength is n, or 0 for an infinite one.
	nats, blocklength float64
	// least is the SNR that the first round needs at an infinite blocklength.
	least       float64
	correlation fading.Correlation
	// hasCommon reports whether the rounds have a common fade, as above. If not,
	// they have no a_k, and only chase combining is possible.
	hasCommon bool
}

type round struct {
	slot          int
	scale, length float64
	// nats is the information that decoding needs after this round: the
	// packet's, less the logarithmic term.
	nats float64
	// common is a_k, shared is a_k², and own is 1 − a_k². Either every round has
	// own = 0, or at most the first has.
	common, shared, own float64
	// apart is (1 − a_k)·|μ|: with h = μ + w, the round's gain has the mean
	// (1 − a_k)·μ + a_k·h.
	apart float64
}

// lawOf returns the shape and the power of the line of sight, if the law has such.
func lawOf(law fading.Law) (shape, sight float64, ok bool) {
	switch law := law.(type) {
	case fading.Gamma:
		return law.Shape, 0, true
	case fading.Rice:
		return float64(law.Antennas), float64(law.Antennas) * law.K, true
	}
	return 0, 0, false
}

// asPaper returns the paper's correlation that equals c, if there is one.
func asPaper(c fading.Correlation) (fading.Paper, bool) {
	switch c := c.(type) {
	case fading.Paper:
		return c, true
	case fading.Markov:
		return fading.Paper{Rho: c.Rho}, c.Rho == 0 || c.Rho == 1
	}
	return fading.Paper{}, false
}

// set converts p, reusing the space of the rounds.
func (k *packet) set(p outage.Packet) error {
	*k = packet{combining: p.Combining, nats: p.Nats, blocklength: p.Blocklength, rounds: k.rounds[:0]}
	k.shape, k.sight, _ = lawOf(p.Channel.Law)
	paper, isPaper := asPaper(p.Channel.Correlation)
	k.correlation, k.hasCommon = p.Channel.Correlation, isPaper || p.Combining != outage.Chase
	for i, sent := range p.Rounds {
		r := round{slot: sent.Slot, scale: sent.SNR / (k.shape + k.sight), length: sent.Length, nats: p.Nats - sent.Credit}
		switch {
		case isPaper:
			split := paper.Round(r.slot)
			r.common, r.shared, r.own = math.Sqrt(split.Shared), split.Shared, split.Own
		case i == 0: // of two rounds, the first can serve as the common fade
			r.common, r.shared = 1, 1
		case k.hasCommon:
			row := fading.Factor(p.Channel.Correlation, 2)[1]
			r.common, r.shared, r.own = row[0], row[0]*row[0], row[1]*row[1]
		}
		r.apart = r.own / (1 + r.common) * math.Sqrt(k.sight)
		k.rounds = append(k.rounds, r)
	}
	if k.least = math.Expm1(k.nats / k.rounds[0].length); !k.inRange() {
		return errRange
	}
	return nil
}

var errRange = fmt.Errorf("%w: the exact outage needs 2^R − 1 between 1e-100 and 1e100, and each SNR within a factor of 1e150 of it", outage.ErrNoValue)

// inRange reports whether the methods are safe from overflow.
func (k *packet) inRange() bool {
	x := k.least
	if k.rounds[0].length != 1 {
		x = math.Expm1(k.nats)
	}
	for _, r := range k.rounds {
		if !(r.scale > 1e-150*x && r.scale < 1e150*x) {
			return false
		}
	}
	return x > 1e-100 && x < 1e100
}

// short reports whether the blocklength is finite.
func (k *packet) short() bool { return k.blocklength > 0 }

// static reports whether a single fade decides every round.
func (k *packet) static() bool {
	return len(k.rounds) == 1 || k.hasCommon && k.rounds[1].own == 0
}

// rayleigh reports whether the fades are exponential.
func (k *packet) rayleigh() bool { return k.shape == 1 && k.sight == 0 }

func lengthRange(rounds []round) (shortest, longest float64) {
	shortest = rounds[0].length
	for i := range rounds {
		shortest, longest = min(shortest, rounds[i].length), max(longest, rounds[i].length)
	}
	return shortest, longest
}

// dispersion returns V(γ) = 1 − (1 + γ)^−2, given y = ln(1 + γ).
func dispersion(y float64) float64 { return -math.Expm1(-2 * y) }

// upperQuantile returns a value that a noncentral gamma variable exceeds with a
// probability below e^−nats (L. Birgé, 2001, Lemma 8.1).
func upperQuantile(shape, lambda, nats float64) float64 {
	return shape + lambda + math.Sqrt(2*(shape+2*lambda)*nats) + nats
}

// lowerQuantile is the counterpart of upperQuantile, and may be 0. Of two bounds
// it takes the better: Birgé's, and that the amplitude is at least as
// concentrated as a normal variable with the variance ½.
func lowerQuantile(shape, lambda, nats float64) float64 {
	amplitude := max(0, math.Sqrt(shape+lambda-0.5)-math.Sqrt(nats))
	return max(amplitude*amplitude, shape+lambda-math.Sqrt(2*(shape+2*lambda)*nats))
}

func square(x float64) float64 { return x * x }
