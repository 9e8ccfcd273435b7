package markov

import (
	"context"
	"fmt"
	"math"

	"harqlab/model/internal/dense"
	"harqlab/model/internal/fading"
	"harqlab/model/internal/outage"
	"harqlab/model/internal/special"
)

// link is a packet in this package's units, with what one evaluation needs. A
// fade X of the shape m is described by its amplitude a = √(m·X), whose
// standard deviation is about 1/2 whatever m is.
type link struct {
	ctx   context.Context
	arena *dense.Arena
	level level

	law    *special.NoncentralGamma
	rounds []round
	nats   float64
	// noise is 1/blocklength, which is 0 for long packets.
	noise float64
}

type round struct {
	// gain turns an amplitude into the SNR γ = gain·a².
	gain float64
	// length is b.
	length float64
	// threshold is the rate in nats, less the credit when decoding after this round.
	threshold float64
	// step leads to this round from the one before. The first round has no
	// memory, and lag 0.
	step step
}

// errRange is the error for a packet whose numbers would overflow, or whose
// grids would not fit in memory.
var errRange = fmt.Errorf("%w: the design is outside the numerical range of the exact outage on channel markov", outage.ErrNoValue)

// Limits within which squares and products of SNRs and thresholds stay finite.
const (
	extremeSNR = 1e150
	leastNats  = 1e-100
	mostNats   = 230
)

func newLink(ctx context.Context, p outage.Packet, arena *dense.Arena) (link, error) {
	shape, correlation := p.Channel.Law.(fading.Gamma).Shape, p.Channel.Correlation.(fading.Markov)
	k := link{ctx: ctx, arena: arena, law: special.NoncentralGammaOf(shape), rounds: make([]round, len(p.Rounds)), nats: p.Nats}
	if p.Blocklength > 0 {
		k.noise = 1 / p.Blocklength
	}
	if !(p.Nats >= leastNats && p.Nats <= mostNats) {
		return k, errRange
	}
	for l, r := range p.Rounds {
		if !(r.SNR >= 1/extremeSNR && r.SNR <= extremeSNR) {
			return k, errRange
		}
		k.rounds[l] = round{gain: r.SNR / shape, length: r.Length, threshold: p.Nats - r.Credit, step: memoryless}
		if l == 0 {
			continue
		}
		if lag := r.Slot - p.Rounds[l-1].Slot; lag == k.rounds[l-1].step.lag {
			k.rounds[l].step = k.rounds[l-1].step
		} else {
			k.rounds[l].step = newStep(lag, correlation.Step(lag))
		}
	}
	return k, nil
}

// first returns the link of the first n rounds.
func (k link) first(n int) link {
	k.rounds = k.rounds[:n]
	return k
}

// lengths sums up the lengths of a link's rounds.
type lengths struct{ sum, least, most float64 }

func (k link) lengths() lengths {
	all := lengths{least: math.Inf(1)}
	for _, r := range k.rounds {
		all = lengths{all.sum + r.length, min(all.least, r.length), max(all.most, r.length)}
	}
	return all
}

// information returns u = b·ln(1 + γ), in nats, at the amplitude a.
func (r round) information(a float64) float64 { return r.length * math.Log1p(r.gain*a*a) }

// amplitude is the inverse of information.
func (r round) amplitude(u float64) float64 { return math.Sqrt(math.Expm1(u/r.length) / r.gain) }

// variance returns b·V(γ)/n, the variance of a short packet's information at
// the amplitude a, given noise = 1/n.
func (r round) variance(a, noise float64) float64 {
	share := saturation(r.gain * a * a)
	return r.length * share * (2 - share) * noise
}

// saturation returns κ = γ/(1 + γ). It is the slope of ln(1 + γ) by ln γ, and
// the dispersion is V = κ·(2 − κ).
func saturation(snr float64) float64 { return snr / (1 + snr) }

// level counts how often the resolution has been raised. Each level changes
// every node and every cut-off, so two levels that agree confirm each other.
type level int

// scale multiplies the numbers of nodes.
func (v level) scale() float64 { return 1 + 0.2*float64(v) + 0.03*float64(v*v) }

// tolerance is −ln of the relative error that one cut-off may cause.
func (v level) tolerance() float64 { return 22 + 2*float64(v) }

// deepest is −ln of the least outage that is computed. It is close to underflow.
func (v level) deepest() float64 { return 670 + 5*float64(v) }
