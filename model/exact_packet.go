package model

import (
	"fmt"
	"math"
	"slices"

	"harqlab/model/internal/fading"
	"harqlab/model/internal/outage"
)

// exactMethod checks the input, and returns it as a packet with the first
// method that takes so many rounds of it.
func exactMethod(s Scheme, c Channel, d Design) (outage.Method, outage.Packet, error) {
	packet, err := newPacket(s, c, d)
	if err != nil {
		return nil, packet, err
	}
	most := 0
	for _, method := range methods {
		if most = max(most, method.MaxRounds(packet)); len(d.Powers) <= most {
			return method, packet, nil
		}
	}
	if most == 0 {
		return nil, packet, packet.Channel.Unsupported("the exact model of scheme " + s.String())
	}
	return nil, packet, fading.Refusal(fmt.Sprintf("rounds is %d, but the exact model takes up to %d for scheme %v in %v", len(d.Powers), most, s, packet.Channel))
}

var combinings = [...]outage.Combining{TypeI: outage.Selection, CC: outage.Chase, IR: outage.Incremental}

// newPacket checks the input and leaves out the silent rounds.
func newPacket(s Scheme, c Channel, d Design) (outage.Packet, error) {
	if err := d.validate(s); err != nil {
		return outage.Packet{}, err
	}
	channel, err := c.describe(len(d.Powers))
	if err != nil {
		return outage.Packet{}, err
	}
	p := outage.Packet{
		Combining: combinings[s], Channel: channel, Rounds: make([]outage.Round, 0, len(d.Powers)),
		Nats: d.Rate * math.Ln2, Blocklength: d.Blocklength,
	}
	for l, power := range d.Powers {
		if power > 0 {
			p.Rounds = append(p.Rounds, outage.Round{Slot: l, SNR: power * channel.Gain(l), Length: d.Length(l), Credit: d.credit(p.Combining, l)})
		}
	}
	return p, nil
}

// credit returns the logarithmic term t when decoding after round l.
func (d Design) credit(c outage.Combining, l int) float64 {
	if !d.LogTerm {
		return 0
	}
	length := d.Length(0)
	for k := 1; k <= l && c == outage.Incremental; k++ {
		length += d.Length(k)
	}
	return math.Log(d.Blocklength*length) / (2 * d.Blocklength)
}

// heardBy returns the part of the packet that has been sent by round l, to be
// decoded with that round's logarithmic term.
func (d Design) heardBy(p outage.Packet, l int) outage.Packet {
	p.Rounds = slices.DeleteFunc(slices.Clone(p.Rounds), func(r outage.Round) bool { return r.Slot > l })
	p.Rounds[len(p.Rounds)-1].Credit = d.credit(p.Combining, l)
	return p
}

// silenceCounts reports whether a silent round changes the outage. It does so
// only through the logarithmic term of IR, which counts its channel uses.
func (d Design) silenceCounts(p outage.Packet) bool {
	return d.LogTerm && p.Combining == outage.Incremental
}

// everyRound returns the outage after each round, silent or not, given a
// function for the outages of a packet. It is 1 until something is sent.
func (d Design) everyRound(p outage.Packet, compute func(outage.Packet) ([]float64, error)) ([]float64, error) {
	if len(p.Rounds) == 0 {
		return slices.Repeat([]float64{1}, len(d.Powers)), nil
	}
	sent, err := compute(p)
	if err != nil || len(p.Rounds) == len(d.Powers) {
		return sent, err
	}
	all := slices.Repeat([]float64{1}, len(d.Powers))
	for l, k := range d.lastSent {
		all[l] = sent[k]
		if d.Powers[l] == 0 && d.silenceCounts(p) {
			heard, err := compute(d.heardBy(p, l))
			if err != nil {
				return nil, err
			}
			all[l] = heard[k]
		}
	}
	return all, nil
}

// lastSent yields each round l from the first that is sent, with the index k in
// the packet of the last round sent so far. Both count from 0.
func (d Design) lastSent(yield func(l, k int) bool) {
	k := -1
	for l, power := range d.Powers {
		if power > 0 {
			k++
		}
		if k >= 0 && !yield(l, k) {
			return
		}
	}
}
