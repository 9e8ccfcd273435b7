package link

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"harqlab/model"
	"harqlab/model/internal/link/chain"
)

// traits are the facts about a link that its warnings name.
type traits struct {
	// Standard is the standard's name.
	Standard string
	// CodeRate is the payload with its CRCs over the coded bits of one round.
	// MaxCodeRate is the standard's limit on it.
	CodeRate, MaxCodeRate float64
	// RV holds the redundancy version of each round of IR. It is nil for the
	// schemes that always send version 0.
	RV []int
}

func (c Config) traits(ch *chain.Chain) traits {
	t := traits{
		Standard:    c.Standard.Name,
		CodeRate:    float64(ch.Code.MessageBits()) / float64(c.CodedBits),
		MaxCodeRate: c.Standard.MaxCodeRate,
	}
	if ch.Scheme == model.IR {
		t.RV = ch.RV
	}
	return t
}

// Warnings returns what is amiss with the link itself, when it sends the rounds
// whose powers are above 0: a code rate above the standard's limit, or
// redundancy versions that do not decode even without noise.
func Warnings(ctx context.Context, c Config, s model.Scheme, powers []float64) ([]string, error) {
	ch, err := c.newChain(s, len(powers))
	if err != nil {
		return nil, err
	}
	return c.probe(ctx, ch, powers)
}

// probe returns the [Warnings] by sending two blocks without noise: one in all
// the rounds, and one in the first alone.
func (c Config) probe(ctx context.Context, ch *chain.Chain, powers []float64) ([]string, error) {
	all, first := make([]float64, len(powers)), make([]float64, len(powers))
	for i, p := range powers {
		if p > 0 {
			all[i] = chain.Noiseless
		}
	}
	first[0] = all[0]
	snr := [...][]float64{all, first}
	failures, err := ch.Run(ctx, chain.Trials{Count: len(snr), SNR: func(i int) []float64 { return snr[i] }})
	if err != nil {
		return nil, err
	}
	return c.traits(ch).warnings(powers, failures.Has(0), failures.Has(1)), nil
}

// warnings takes whether all the rounds that are sent, and whether the first
// alone, can fail without noise.
func (t traits) warnings(powers []float64, allFail, firstFails bool) (warnings []string) {
	if t.CodeRate > t.MaxCodeRate {
		warnings = append(warnings, fmt.Sprintf("the code rate, %.3f with CRCs, is above %g, where %s lets a receiver skip decoding a first transmission",
			t.CodeRate, t.MaxCodeRate, t.Standard))
	}
	switch {
	case allFail && slices.Max(powers) > 0:
		warnings = append(warnings, "this link can fail to decode "+t.undecodable(powers))
	case firstFails && powers[0] > 0:
		warnings = append(warnings, "the first round never succeeds, since this link cannot decode "+t.undecodable(powers[:1]))
	}
	return warnings
}

// undecodable names the versions that rounds of these powers send, and the remedy.
func (t traits) undecodable(powers []float64) string {
	var versions []string
	for i, rv := range t.RV[:min(len(t.RV), len(powers))] {
		if name := fmt.Sprint(rv); powers[i] > 0 && !slices.Contains(versions, name) {
			versions = append(versions, name)
		}
	}
	if t.CodeRate == 0 { // a stored calibration need not hold the traits
		return "its redundancy versions even without noise: lower the code rate, or change rv"
	}
	if versions == nil {
		versions = []string{"0"}
	}
	noun, remedy := "version", fmt.Sprintf("lower the code rate, which is %.3f", t.CodeRate)
	if len(versions) > 1 {
		noun = "versions"
	}
	if !slices.Contains(versions, "0") {
		remedy += ", or send version 0, which holds the payload, earlier in the rv sequence"
	}
	return fmt.Sprintf("redundancy %s %s even without noise: %s", noun, strings.Join(versions, ", "), remedy)
}
