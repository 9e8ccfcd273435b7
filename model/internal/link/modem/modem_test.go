package modem

import (
	"crypto/sha256"
	"encoding/binary"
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

// The digests were taken on amd64, so on arm64 this shows that the two agree.
func TestPathsAgreeAcrossProcessors(t *testing.T) {
	for qm, want := range map[int]string{2: "2cabdca4c78058e6", 4: "bdf9eed06ea8cd20", 6: "0cc8015fdc402af4", 8: "939ff8cc1e91895a"} {
		_, buffer := exchange(NewReceiver(qm), 250)
		digest := sha256.New()
		if err := binary.Write(digest, binary.LittleEndian, buffer); err != nil {
			t.Fatal(err)
		}
		if got := hex.EncodeToString(digest.Sum(nil)[:8]); got != want {
			t.Errorf("%d bits a symbol: got %s, want %s", qm, got, want)
		}
	}
}

func TestQuantize(t *testing.T) {
	nats := Row{0, 1, -2.5, 0.03, 0.04, -0.04, 31.9, 32, -1e12}
	for l := range nats {
		nats[l] *= nat
	}
	soft := make([]batch.Soft, 1)
	NewReceiver(2).Quantize(soft, []Row{nats})
	if want := (batch.Soft{0, 16, -40, 0, 1, -1, 510, 511, -511}); soft[0] != want {
		t.Errorf("got %v, want %v", soft[0], want)
	}
}

// With Gray mapping, the first bit of a sample is wrong if the noise carries it
// across zero. That gives the rate of such errors for any modulation.
func TestErrorRateFollowsFromEsN0(t *testing.T) {
	const bits, esN0 = 24000, 2.0
	positions, codeword, rng := make([]int32, bits), make([]uint32, bits), rand.NewPCG(1, 1)
	for i := range bits {
		positions[i], codeword[i] = int32(i), uint32(rng.Uint64())
	}
	for qm, energy := range map[int]float64{2: 2, 4: 10, 6: 42, 8: 170} {
		r, taps, buffer := NewReceiver(qm), Taps(positions, Gold(1, bits), qm), make([]Row, bits)
		half := [batch.Lanes]float64(slices.Repeat([]float64{esN0 / 2}, batch.Lanes))
		r.Reset(bits)
		for round := range uint64(2) {
			r.Hear(codeword, taps, &half, rand.NewPCG(2, round))
		}
		r.Demap(buffer, taps)
		var got, want float64
		for i := 0; i < bits; i += qm {
			for l, soft := range buffer[i] {
				if soft < 0 != (codeword[i]>>l&1 == 1) {
					got += float64(qm) / bits / batch.Lanes
				}
			}
		}
		positive := 1 << (qm/2 - 1) // amplitudes
		for i := range positive {
			want += math.Erfc(float64(2*i+1)*math.Sqrt(esN0/energy)) / 2 / float64(positive)
		}
		if math.Abs(got/want-1) > 0.025 {
			t.Errorf("%d bits a symbol: the error rate is %g, want %g", qm, got, want)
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
