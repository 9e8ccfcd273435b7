package exact

import (
	"context"
	"errors"
	"math"

	"harqlab/model/internal/outage"
)

// decoder decodes one block, or several that were combined into one, from their SNR γ.
// With y = ln(1 + γ) it fails with the probability Q(ζ), where
//
//	ζ = (y − nats)/σ  and  σ² = V(γ)/uses.
//
// That is the chance that γ lies below a random threshold. So the outage of a short
// packet is a mean of outages at an infinite blocklength, where uses is 0.
type decoder struct {
	// nats is the information that it needs in each channel use. rate is the
	// derivative of that by ln R, which differs from it by the logarithmic term.
	nats, rate float64
	uses       float64
}

// decoder returns that of the first round. For Type I and CC it serves every round.
func (k *packet) decoder() decoder {
	first := k.rounds[0]
	return decoder{nats: first.nats / first.length, rate: k.nats / first.length, uses: k.blocklength * first.length}
}

// margin returns ζ, σ and dσ/dy at y, given the excess y − nats.
func (c decoder) margin(y, excess float64) (zeta, sigma, growth float64) {
	v := dispersion(y)
	sigma = math.Sqrt(v / c.uses)
	return excess / sigma, sigma, (1 - v) / (c.uses * sigma)
}

// steepness bounds |dζ/dy| at y and above. Even if nats is 0 it grows toward y = 0, so
// that the rules crowd around the branch point that ζ has there.
func (c decoder) steepness(y float64) float64 {
	return (1 + max(math.Abs(c.nats), math.Sqrt(leastInformation)/c.uses)/y) / 2 * math.Sqrt(c.uses/dispersion(y))
}

// threshold is a node of a quadrature rule for the decoder's threshold.
type threshold struct {
	snr, weight float64
	// byRate and byRate2 are the first two derivatives of ln snr by ln R, and
	// byLength is the first by the logarithm of the block's length.
	byRate, byRate2, byLength float64
}

// newThreshold returns the threshold y = ln(1 + snr), which moves with the decoder's nats at the
// given speed and acceleration.
func (c decoder) newThreshold(y, snr, weight, speed, acceleration float64) threshold {
	stretch := c.rate * (1 + 1/snr) // d ln snr/dy, times the rate
	t := threshold{snr: snr, weight: weight, byRate: stretch * speed}
	t.byRate2 = t.byRate + stretch*((c.rate-stretch)*speed*speed+c.rate*acceleration)
	t.byLength = -t.byRate * (y + c.nats) / (2 * c.rate)
	return t
}

// The rule for a short packet is trapezoidal in ln y. Its step resolves the
// frequencies up to thresholdBase plus thresholdWidths over the width of the integrand.
const (
	thresholdBase   = 24
	thresholdWidths = 6.5
	// noiseReach is the ζ at which the width of the fading is taken, since that
	// width, in ln y, shrinks as y grows.
	noiseReach = 4
	// leastInformation, in nats for all channel uses, ends a rule that would
	// otherwise reach down to y = 0.
	leastInformation = 1e-24
)

// layThresholds appends the decoder's rule, in ascending order, for a function
// of ln γ whose narrowest feature has the width 1/√sharpness.
func (e *evaluator) layThresholds(rule []threshold, c decoder, sharpness float64) []threshold {
	if c.uses == 0 {
		return append(rule, c.newThreshold(c.nats, e.least, 1, 1, 0))
	}
	origin := max(c.nats, 1/c.uses)
	_, sigma, _ := c.margin(origin, 0)
	high := origin + noiseReach*sigma
	fading := math.Sqrt(sharpness) * high / -math.Expm1(-high)
	step := 2 * math.Pi / (e.density * (thresholdBase + thresholdWidths*math.Hypot(origin/sigma, fading)))
	node := func(j int) (y, zeta, sigma, growth float64) {
		y = origin * math.Exp(step*float64(j))
		zeta, sigma, growth = c.margin(y, origin-c.nats+origin*math.Expm1(step*float64(j)))
		return y, zeta, sigma, growth
	}
	lowest, highest := -math.Sqrt(2*e.tail), math.Sqrt(2*e.depth)
	first := 0
	for ; first > -mostNodes; first-- {
		if y, zeta, _, _ := node(first); zeta < lowest || zeta > highest || y*c.uses < leastInformation {
			break
		}
	}
	for j := first; j < mostNodes; j++ {
		y, zeta, sigma, growth := node(j)
		if j > 0 && !(zeta < highest) {
			break
		}
		speed := 1 / (1 - zeta*growth) // of y by nats, at a fixed ζ
		weight := step * y / (sigma * speed) * normalDensity(zeta)
		bend := -growth * (2 + growth/sigma) // d²σ/dy²
		rule = append(rule, c.newThreshold(y, math.Expm1(y), weight, speed, zeta*bend*speed*speed*speed))
	}
	return rule
}

func normalDensity(z float64) float64 { return math.Exp(-z*z/2) / (math.Sqrt2 * math.SqrtPi) }

// snrSum is the law of the sum of the SNRs of the leading rounds.
type snrSum interface {
	// cdf writes to p, for each round, the chance that the sum up to it is at most x.
	cdf(x float64, p []float64)
	// differentiate adds their derivatives by the ln SNR.
	differentiate(x float64, d derivatives)
}

// sumSharpness bounds the inverse variance of the logarithm of the sum of so many
// rounds. Independent rounds of equal power come closest.
func (k *packet) sumSharpness(rounds int) float64 { return float64(rounds) * (k.shape + k.sight/2) }

// meanOutage writes to p the chance that each sum lies below the decoder's threshold.
func (e *evaluator) meanOutage(ctx context.Context, sum snrSum, p []float64) error {
	if !e.short() {
		sum.cdf(e.least, p)
		return nil
	}
	c, below := e.decoder(), e.arena.Vector(len(p))
	return e.deepen(p, func() error {
		clear(p)
		e.thresholds = e.layThresholds(e.thresholds[:0], c, e.sumSharpness(len(p)))
		for _, t := range e.thresholds {
			if err := ctx.Err(); err != nil {
				return err
			}
			sum.cdf(t.snr, below)
			for l := range p {
				p[l] += t.weight * below[l]
			}
		}
		return nil
	})
}

// differentiateMean adds the derivatives of [evaluator.meanOutage] for so many rounds.
func (e *evaluator) differentiateMean(ctx context.Context, sum snrSum, rounds int, d derivatives) error {
	if e.decoder().nats <= 0 { // the threshold is then no smooth function of the rate
		return errors.ErrUnsupported
	}
	if !e.short() {
		e.thresholds = e.layThresholds(e.thresholds[:0], e.decoder(), 0)
	} else if err := e.meanOutage(ctx, sum, e.arena.Vector(rounds)); err != nil { // to lay the thresholds
		return err
	}
	for _, t := range e.thresholds {
		if err := ctx.Err(); err != nil {
			return err
		}
		mark := e.arena.Mark()
		part := e.blank(d)
		sum.differentiate(t.snr, part)
		if d.byLengths() && e.combining == outage.Incremental {
			d.gradient.Row(0)[d.lengthVariable(0)] -= t.weight * t.byLength * part.gradient.Row(0)[snrVariable(0)]
		}
		d.addAtThreshold(part, t)
		e.arena.Release(mark)
	}
	return nil
}
