package model

import (
	"context"
	"fmt"
	"math"
	"slices"

	"harqlab/model/internal/fading"
	"harqlab/model/internal/outage"
)

// Exact is the outage of the model itself, with no approximation of high SNR,
// for 1 to 32 rounds. It computes every value at two resolutions, and warns if
// it cannot confirm a relative error below 1e-8. It has no value only far
// outside any physical range, such as at an SNR of 1500 dB.
type Exact struct{}

const (
	// exactFloor is the smallest outage whose terms cannot underflow.
	exactFloor = 1e-280
	// leastSuccess is the smallest 1 − p that an absolute error of 1e-10 leaves
	// with five digits.
	leastSuccess = 1e-5

	warnInexact        = "the exact outage could not be confirmed to a relative error of 1e-8"
	warnExactUnderflow = "the exact outage of a round is below 1e-280, where it loses digits or becomes 0"
	warnNearOne        = "the outage is within 1e-5 of 1, so goodput and the efficiencies are near 0 and may have few correct digits"
)

// Check implements [Checker].
func (Exact) Check(s Scheme, c Channel, d Design) error {
	_, _, err := exactMethod(s, c, d)
	return err
}

// Outage implements [OutageModel].
func (Exact) Outage(ctx context.Context, s Scheme, c Channel, d Design) (Outage, error) {
	method, packet, err := exactMethod(s, c, d)
	if err != nil {
		return Outage{}, err
	}
	var result outage.Result
	if len(packet.Rounds) > 0 {
		if result, err = method.Checked(ctx, packet); err != nil {
			return Outage{}, err
		}
	}
	out := Outage{Rounds: d.withSilentRounds(result.Rounds), Error: result.Error}
	last := out.Rounds[len(out.Rounds)-1]
	if !(result.Error <= result.Promise) {
		out.Warnings = append(out.Warnings, warnInexact)
	}
	if last < exactFloor {
		out.Warnings = append(out.Warnings, warnExactUnderflow)
	}
	if 1-last < leastSuccess && len(packet.Rounds) > 0 {
		out.Warnings = append(out.Warnings, warnNearOne)
	}
	return out, nil
}

// exactMethod checks the input, and returns it as a packet with its method.
func exactMethod(s Scheme, c Channel, d Design) (outage.Method, outage.Packet, error) {
	packet, err := newPacket(s, c, d)
	if err != nil {
		return nil, packet, err
	}
	i := slices.IndexFunc(methods, func(m outage.Method) bool { return m.MaxRounds(packet) > 0 })
	if i < 0 {
		return nil, packet, packet.Channel.Unsupported("the exact model of scheme " + s.String())
	}
	if most := methods[i].MaxRounds(packet); len(d.Powers) > most {
		return nil, packet, fading.Refusal(fmt.Sprintf("rounds is %d, but the exact model takes up to %d", len(d.Powers), most))
	}
	return methods[i], packet, nil
}

var combinings = [...]outage.Combining{TypeI: outage.Selection, CC: outage.Chase, IR: outage.Incremental}

// newPacket checks the input and leaves out the silent rounds.
func newPacket(s Scheme, c Channel, d Design) (outage.Packet, error) {
	if err := Validate(s, c, d); err != nil {
		return outage.Packet{}, err
	}
	channel, err := c.describe(len(d.Powers))
	p := outage.Packet{
		Combining: combinings[s], Channel: channel, Rounds: make([]outage.Round, 0, len(d.Powers)),
		Nats: d.Rate * math.Ln2, Blocklength: d.Blocklength,
	}
	for l, power := range d.Powers {
		if power > 0 {
			p.Rounds = append(p.Rounds, outage.Round{Slot: l, SNR: power * channel.Gain(l), Length: d.Length(l), Credit: d.credit(s, l)})
		}
	}
	return p, err
}

// credit returns the logarithmic term t when decoding after round l.
func (d Design) credit(s Scheme, l int) float64 {
	if !d.LogTerm {
		return 0
	}
	length := d.Length(0)
	for k := 1; k <= l && s == IR; k++ {
		length += d.Length(k)
	}
	return math.Log(d.Blocklength*length) / (2 * d.Blocklength)
}

// withSilentRounds spreads the outages of the rounds that are sent over all rounds.
func (d Design) withSilentRounds(sent []float64) []float64 {
	all, last := make([]float64, len(d.Powers)), 1.0
	for l, power := range d.Powers {
		if power > 0 {
			last, sent = sent[0], sent[1:]
		}
		all[l] = last
	}
	return all
}
