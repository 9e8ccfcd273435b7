package modem

import (
	"encoding/hex"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"harqlab/model/internal/link/batch"
)

func goldHex(cinit uint32, n int) string {
	packed := make([]byte, n/8)
	for i, bit := range Gold(cinit, n) {
		packed[i/8] |= bit << (7 - i%8)
	}
	return hex.EncodeToString(packed)
}

// The expected bits were computed with srsRAN_4G, for an LTE and an NR cell.
func TestGold(t *testing.T) {
	for cinit, want := range map[uint32]string{8192010: "c777066ac7429abd", 16384010: "b0834d21379dcfe5"} {
		if got := goldHex(cinit, 64); got != want {
			t.Errorf("cinit %d: got %s, want %s", cinit, got, want)
		}
	}
}

// point sends the qm bits of label, the first being the most significant, with
// no noise, and returns I and Q.
func point(label, qm int) [2]float32 {
	positions, codeword := make([]int32, qm), make([]uint32, qm)
	for i := range qm {
		positions[i], codeword[i] = int32(i), uint32(label>>(qm-1-i)&1)
	}
	z := make([]Row, 2)
	NewReceiver(qm).kernels.hear(z, codeword, Taps(positions, make([]byte, qm), qm), []uint32{0, 0}, noisePool(), &Row{1}, &Row{})
	return [2]float32{z[0][0], z[1][0]}
}

func TestMappingFollowsTheStandard(t *testing.T) {
	for label := range 256 {
		e := func(i int) float32 { return float32(1 - 2*(label>>(7-i)&1)) }
		for qm, want := range map[int][2]float32{
			2: {e(0), e(1)},
			4: {e(0) * (2 - e(2)), e(1) * (2 - e(3))},
			6: {e(0) * (4 - e(2)*(2-e(4))), e(1) * (4 - e(3)*(2-e(5)))},
			8: {e(0) * (8 - e(2)*(4-e(4)*(2-e(6)))), e(1) * (8 - e(3)*(4-e(5)*(2-e(7))))},
		} {
			if got := point(label>>(8-qm), qm); got != want {
				t.Errorf("the first %d bits of %08b: got %v, want %v", qm, label, got, want)
			}
		}
	}
}

// exchange sends random scrambled bits twice, at SNRs from none to 300 dB
// across the lanes, and returns the taps and the soft buffer.
func exchange(r *Receiver, positions int) ([]Tap, []Row) {
	const bits = 600
	source := rand.NewPCG(1, 2)
	codeword, order := make([]uint32, bits), make([]int32, bits)
	for i, p := range rand.New(source).Perm(bits) {
		codeword[i], order[i] = uint32(source.Uint64()), int32(p%positions)
	}
	snr := [batch.Lanes]float64{31: 1e30}
	for l := 1; l < 31; l++ {
		snr[l] = math.Pow(10, float64(l-10)/5)
	}
	taps, buffer := Taps(order, Gold(7, bits), 2*r.depth), make([]Row, positions)
	r.Reset(bits)
	r.Hear(codeword, taps, &snr, source)
	r.Hear(codeword, taps, &snr, source)
	r.Demap(buffer, taps)
	return taps, buffer
}

func TestPathsAgree(t *testing.T) {
	const positions = 250 // so that bits repeat
	for depth := 1; depth <= maxDepth; depth++ {
		var wantBuffer []Row
		var wantSoft []batch.Soft
		for _, p := range slices.Backward(paths(depth)) {
			r, soft := &Receiver{kernels: p.kernels, depth: depth}, make([]batch.Soft, positions)
			_, buffer := exchange(r, positions)
			r.Quantize(soft, buffer)
			if p.name == "portable" {
				wantBuffer, wantSoft = buffer, soft
			} else if !slices.Equal(buffer, wantBuffer) || !slices.Equal(soft, wantSoft) {
				t.Errorf("%s differs from the portable path for %d bits a symbol", p.name, 2*depth)
			}
		}
	}
}

func TestSoftBitsAreNearlyExact(t *testing.T) {
	for depth := 1; depth <= maxDepth; depth++ {
		r := NewReceiver(2 * depth)
		taps, buffer := exchange(r, 600)
		for i, tap := range taps {
			for l := range 18 { // beyond, the exponentials overflow
				z, g := float64(r.z[i/depth][l])/nat, float64(r.g[l])/nat
				var sums [2]float64
				for label := range 1 << depth {
					a := float64(amplitude(label, depth))
					sums[label>>(depth-1-i%depth)&1^int(tap>>31)] += math.Exp(a*z - g*a*a/2)
				}
				got, want := float64(buffer[tap&^inverted][l])/nat, math.Log(sums[0]/sums[1])
				if !(math.Abs(got-want) < 0.001+0.11*float64(depth-1)) {
					t.Fatalf("%d bits a symbol, z = %g, g = %g: got %g nats, want %g", 2*depth, z, g, got, want)
				}
			}
		}
	}
}

// A sample is the sum of any two entries of the pool, so its tail can be counted.
func TestNoiseIsGaussian(t *testing.T) {
	entries := slices.Sorted(slices.Values(noisePool()[:poolSize]))
	for x, tolerance := range map[float32]float64{0.5: 0.001, 1: 0.001, 2: 0.001, 3: 0.01, 4: 0.1} {
		beyond := 0
		for _, first := range entries {
			i, _ := slices.BinarySearch(entries, x-first)
			beyond += poolSize - i
		}
		got, want := float64(beyond)/(poolSize*poolSize), math.Erfc(float64(x)/math.Sqrt2)/2
		if math.Abs(got/want-1) > tolerance {
			t.Errorf("P(n > %g) is %g, want %g", x, got, want)
		}
	}
}
