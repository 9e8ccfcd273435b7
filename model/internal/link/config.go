package link

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"harqlab/model"
	"harqlab/model/internal/fading"
	"harqlab/model/internal/link/average"
	"harqlab/model/internal/link/chain"
	"harqlab/model/internal/link/tilt"
)

// MaxRounds is the most rounds that a link and its outage models take.
const MaxRounds = average.MaxRounds

// A Standard is a kind of link.
type Standard struct {
	// Name is its name in messages, such as "LTE". In lower case it names the
	// outage model.
	Name string
	// Variant tells apart codes for the same sizes in a [CalibrationKey]. It is
	// empty if there is only one.
	Variant string
	// MaxQm is the most bits in a symbol; MaxCodedBits, in a transmission.
	MaxQm, MaxCodedBits int
	// MaxIterations is the highest limit on the decoder's iterations.
	MaxIterations int
	// MaxCodeRate is the code rate above which the standard lets a receiver
	// skip decoding a first transmission.
	MaxCodeRate float64
	// Explore is that of [boundary.Plan].
	Explore bool
	// NewCode returns the code for sizes within these limits, or why there is none.
	// It must be cheap, since every point of a sweep is validated by it.
	NewCode func(tbs, codedBits, qm int) (chain.Code, error)
}

// Config describes a link. The public packages document the fields.
type Config struct {
	Standard           Standard
	TBS, Qm, CodedBits int
	RV                 []int
	Iterations         int
}

// Validate reports the first field, or combination, that is impossible.
func (c Config) Validate() error {
	if _, err := c.newCode(); err != nil {
		return err
	}
	return c.validateReceiver()
}

func (c Config) validateReceiver() error {
	if len(c.RV) == 0 {
		return errors.New("rv needs at least one redundancy version")
	}
	for _, rv := range c.RV {
		if err := validateVersion(rv); err != nil {
			return err
		}
	}
	if most := c.Standard.MaxIterations; c.Iterations < 1 || c.Iterations > most {
		return fmt.Errorf("iterations %d is not from 1 to %d", c.Iterations, most)
	}
	return nil
}

func validateVersion(rv int) error {
	if rv < 0 || rv >= chain.Versions {
		return fmt.Errorf("rv %d is not from 0 to %d", rv, chain.Versions-1)
	}
	return nil
}

// newCode checks the fields that the transmitter needs, and returns its code.
func (c Config) newCode() (chain.Code, error) {
	switch most := c.Standard.MaxCodedBits; {
	case c.Qm < 2 || c.Qm > c.Standard.MaxQm || c.Qm%2 != 0:
		return nil, fmt.Errorf("modulation has %d bits per symbol, but the %s link takes %s", c.Qm, c.Standard.Name, c.Standard.modulations())
	case c.TBS < 1 || c.TBS > most:
		return nil, fmt.Errorf("tbs %d is not from 1 to %d", c.TBS, most)
	case c.CodedBits < 1 || c.CodedBits > most:
		return nil, fmt.Errorf("coded_bits %d is not from 1 to %d", c.CodedBits, most)
	case c.CodedBits%c.Qm != 0:
		return nil, fmt.Errorf("coded_bits %d is not a multiple of the modulation's %d bits per symbol", c.CodedBits, c.Qm)
	}
	code, err := c.Standard.NewCode(c.TBS, c.CodedBits, c.Qm)
	if err != nil {
		return nil, err
	}
	if needed := code.MessageBits(); c.CodedBits < needed {
		return nil, fmt.Errorf("coded_bits %d cannot carry tbs %d, which is %d bits with CRC: the code rate is above 1",
			c.CodedBits, c.TBS, needed)
	}
	return code, nil
}

// modulations lists in words those that the standard has.
func (s Standard) modulations() string {
	names := []string{"2 (qpsk)"}
	for qm := 4; qm < s.MaxQm; qm += 2 {
		names = append(names, fmt.Sprintf("%d (%dqam)", qm, 1<<qm))
	}
	return fmt.Sprintf("%s or %d (%dqam)", strings.Join(names, ", "), s.MaxQm, 1<<s.MaxQm)
}

// Rate returns TBS × bits per symbol / CodedBits, in bit/s/Hz.
func (c Config) Rate() float64 { return float64(c.TBS) * float64(c.Qm) / float64(c.CodedBits) }

// versions returns the redundancy version of each round of a scheme.
func (c Config) versions(s model.Scheme, rounds int) []int {
	versions := make([]int, max(rounds, 0))
	for i := 0; s == model.IR && len(c.RV) > 0 && i < rounds; i++ {
		versions[i] = c.RV[i%len(c.RV)]
	}
	return versions
}

// newChain checks its arguments, and returns the link's chain for so many rounds.
func (c Config) newChain(s model.Scheme, rounds int) (*chain.Chain, error) {
	code, err := c.newCode()
	if err != nil {
		return nil, err
	}
	if err := c.validateReceiver(); err != nil {
		return nil, err
	}
	if s < model.TypeI || s > model.IR {
		return nil, fmt.Errorf("unknown scheme %v", s)
	}
	if err := checkRounds(c.Standard.Name, rounds); err != nil {
		return nil, err
	}
	return chain.New(chain.Format{
		Code: code, TBS: c.TBS, CodedBits: c.CodedBits, Qm: c.Qm,
		Iterations: c.Iterations, Scheme: s, RV: c.versions(s, rounds),
	}), nil
}

func checkRounds(standard string, rounds int) error {
	if rounds < 1 {
		return fmt.Errorf("%d rounds: a link needs at least one", rounds)
	}
	if rounds > MaxRounds {
		return fading.Refusal(fmt.Sprintf("rounds is %d, but the %s link takes up to %d", rounds, standard, MaxRounds))
	}
	return nil
}

// Check implements [model.Checker] for both outage models of the named standard.
func Check(standard string, c model.Channel, d model.Design) error {
	_, err := check(standard, c, d)
	return err
}

// check returns the channel as the methods take it, unless they cannot take it
// or the form of the design.
func check(standard string, c model.Channel, d model.Design) (fading.Channel, error) {
	name := "the " + standard + " link"
	switch {
	case d.Blocklength != 0:
		return fading.Channel{}, fading.Refusal("blocklength has no meaning on " + name + ", whose blocks have the length that coded_bits gives them")
	case slices.ContainsFunc(d.Lengths, func(b float64) bool { return b != 1 }):
		return fading.Channel{}, fading.Refusal("lengths other than 1 have no meaning on " + name + ", which sends coded_bits in every round")
	}
	if err := checkRounds(standard, len(d.Powers)); err != nil {
		return fading.Channel{}, err
	}
	channel, err := fading.New(fading.Parameters(c), len(d.Powers))
	if err == nil && !tilt.Supports(channel) {
		err = channel.Unsupported(name)
	}
	return channel, err
}

// rateTolerance is how far, relatively, a design's rate may lie from the link's.
// It allows for rounding, and for a rate typed to ten digits.
const rateTolerance = 1e-9

// validateDesign checks all the arguments of an outage model whose link fixes
// the rate, and returns the channel as the methods take it.
func validateDesign(standard string, rate float64, s model.Scheme, c model.Channel, d model.Design) (fading.Channel, error) {
	if err := model.Validate(s, c, d); err != nil {
		return fading.Channel{}, err
	}
	if math.Abs(d.Rate-rate) > rateTolerance*rate {
		return fading.Channel{}, fmt.Errorf("rate %g differs from the %s link's, which is tbs × bits per symbol / coded_bits = %g", d.Rate, standard, rate)
	}
	return check(standard, c, d)
}
