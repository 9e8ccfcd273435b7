// Package fading is the one description of the channel. A [Channel] has two
// parts: a [Correlation], which says how alike the rounds are, and a [Law],
// which says how the power of each is distributed.
//
// A method of computing the outage switches on the types of the two parts, and
// answers any that it does not know with [Channel.Unsupported]. So a new law or
// correlation is refused until a method is taught it, while plain simulation
// takes it at once through [Channel.Sampler].
package fading

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
)

// Process names a [Correlation].
type Process string

// The processes. The empty Process is the paper's.
const (
	PaperProcess  Process = "paper"
	MarkovProcess Process = "markov"
	JakesProcess  Process = "jakes"
)

// Parameters has the fields of model.Channel, which documents them. Methods
// convert the one to the other, so a field that is added there does not compile
// until it is added here, where [New] gives it its meaning.
type Parameters struct {
	Rho       float64
	Gains     []float64
	Delay     int
	Process   Process
	Doppler   float64
	NakagamiM float64
	RicianK   float64
	Antennas  int
}

// Channel is block fading as the receiver sees it, after combining its
// antennas. Round i, sent with the power P, has the SNR P·Gain(i)·X_i, where
// the fade X_i has mean 1.
type Channel struct {
	Correlation Correlation
	Law         Law

	// gains and antennas are those of the [Parameters].
	gains    []float64
	antennas int
}

// Law is the distribution of the fades.
type Law interface {
	fmt.Stringer
	// Sampler returns a function that draws the fades of so many rounds.
	Sampler(c Correlation, rounds int) Sampler
}

// Sampler fills fades with one independent draw of X_0, X_1, .... It is not
// safe for concurrent use.
type Sampler func(rng *rand.Rand, fades []float64)

// Limits of the parameters, within which the methods are tested.
const (
	MinNakagamiM = 0.5
	MaxNakagamiM = 50
	MaxRicianK   = 1000
	MaxAntennas  = 64
)

// New returns the channel of so many rounds, or why there is none. Errors name
// parameters as a spec does.
func New(p Parameters, rounds int) (Channel, error) {
	if err := checkGains(p.Gains, rounds); err != nil {
		return Channel{}, err
	}
	correlation, err := p.correlation()
	if err != nil {
		return Channel{}, err
	}
	law, err := p.law(correlation)
	return Channel{Correlation: correlation, Law: law, gains: p.Gains, antennas: p.Antennas}, err
}

func checkGains(gains []float64, rounds int) error {
	if n := len(gains); n > 1 && n != rounds {
		return fmt.Errorf("%d gains for %d rounds", n, rounds)
	}
	for _, g := range gains {
		if !(g > 0) || math.IsInf(g, 1) {
			return fmt.Errorf("gain %g is not a finite number above 0", g)
		}
	}
	return nil
}

func (p *Parameters) correlation() (Correlation, error) {
	process := cmp.Or(p.Process, PaperProcess)
	switch {
	case !(p.Rho >= 0 && p.Rho <= 1):
		return nil, fmt.Errorf("rho %g is not between 0 and 1", p.Rho)
	case p.Delay < 0:
		return nil, fmt.Errorf("delay %d is negative", p.Delay)
	case p.Delay != 0 && process != PaperProcess:
		return nil, fmt.Errorf("delay has no meaning on channel %s", process)
	case p.Doppler != 0 && process != JakesProcess:
		return nil, fmt.Errorf("doppler has no meaning on channel %s", process)
	}
	switch process {
	case PaperProcess:
		return Paper{Rho: p.Rho, Delay: p.Delay}, nil
	case MarkovProcess:
		return Markov{Rho: p.Rho}, nil
	case JakesProcess:
		return newJakes(*p)
	}
	return nil, fmt.Errorf("unknown channel %q", process)
}

func (p *Parameters) law(c Correlation) (Law, error) {
	m := cmp.Or(p.NakagamiM, 1)
	switch {
	case !(m >= MinNakagamiM && m <= MaxNakagamiM):
		return nil, fmt.Errorf("nakagami_m %g is not between %g and %d", m, MinNakagamiM, MaxNakagamiM)
	case !(p.RicianK >= 0 && p.RicianK <= MaxRicianK):
		return nil, fmt.Errorf("rician_k %g is not between 0 and %d", p.RicianK, MaxRicianK)
	case p.Antennas < 0 || p.Antennas > MaxAntennas:
		return nil, fmt.Errorf("antennas %d is not between 1 and %d", p.Antennas, MaxAntennas)
	case p.RicianK == 0 && m == 1 && p.antennas() == 1:
		return Rayleigh, nil
	case p.RicianK == 0:
		return newGamma(m*float64(p.antennas()), c)
	case m != 1:
		return nil, errors.New("nakagami_m and rician_k are two different laws of fading; give only one of them")
	}
	return Rice{K: p.RicianK, Antennas: p.antennas()}, nil
}

func (p *Parameters) antennas() int { return max(p.Antennas, 1) }

// AntennaGain returns σ_i², the mean gain at one antenna, counting rounds from 0.
func AntennaGain(gains []float64, i int) float64 {
	switch len(gains) {
	case 0:
		return 1
	case 1:
		return gains[0]
	}
	return gains[i]
}

// Gain returns the mean gain of round i over all antennas, counting from 0.
func (c Channel) Gain(i int) float64 {
	return AntennaGain(c.gains, i) * float64(max(c.antennas, 1))
}

// Sampler draws the fades of so many rounds from their definition.
func (c Channel) Sampler(rounds int) Sampler { return c.Law.Sampler(c.Correlation, rounds) }

// AsInPaper reports whether the channel is the paper's own: its correlation,
// with Rayleigh fading at one antenna.
func (c Channel) AsInPaper() bool {
	_, paper := c.Correlation.(Paper)
	return paper && c.Law == Rayleigh && c.antennas <= 1
}

// String describes the channel, such as "Rayleigh fading on channel jakes".
func (c Channel) String() string { return fmt.Sprintf("%s on channel %s", c.Law, c.Correlation) }

// Unsupported returns the error with which a method refuses the channel.
func (c Channel) Unsupported(method string) error {
	return Refusal(method + " cannot take " + c.String())
}

// Refusal is the error for a valid input that a method cannot take. It wraps
// [errors.ErrUnsupported].
type Refusal string

func (r Refusal) Error() string { return string(r) }

// Unwrap returns [errors.ErrUnsupported].
func (Refusal) Unwrap() error { return errors.ErrUnsupported }
