package lattice

import (
	"math"
	"testing"

	"harqlab/model/internal/fading"
	"harqlab/model/internal/outage"
)

const typeI, ir = outage.Selection, outage.Incremental

func jakes(doppler float64) fading.Correlation { return fading.Jakes{Doppler: doppler} }

// packet takes the rate in bits, and a mean SNR for each slot, 0 if it is silent.
func packet(combining outage.Combining, c fading.Correlation, law fading.Law, rate float64, snrs ...float64) outage.Packet {
	p := outage.Packet{Combining: combining, Channel: fading.Channel{Correlation: c, Law: law}, Nats: rate * math.Ln2}
	for slot, snr := range snrs {
		if snr > 0 {
			p.Rounds = append(p.Rounds, outage.Round{Slot: slot, SNR: snr, Length: 1})
		}
	}
	return p
}

func withLengths(p outage.Packet, lengths ...float64) outage.Packet {
	for l, b := range lengths {
		p.Rounds[l].Length = b
	}
	return p
}

func short(p outage.Packet, blocklength float64) outage.Packet {
	p.Blocklength = blocklength
	return p
}

func estimate(t testing.TB, p outage.Packet) []float64 {
	t.Helper()
	rounds, err := Method{}.Estimate(t.Context(), p)
	if err != nil {
		t.Fatalf("%v: %v", p, err)
	}
	return rounds
}

func checked(t testing.TB, p outage.Packet) outage.Result {
	t.Helper()
	result, err := Method{}.Checked(t.Context(), p)
	if err != nil {
		t.Fatalf("%v: %v", p, err)
	}
	return result
}
