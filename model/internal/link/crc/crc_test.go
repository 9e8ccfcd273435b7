package crc

import (
	"math/rand/v2"
	"testing"
)

var codes = []struct {
	name       string
	code       *Code
	polynomial uint32 // the generator's bits below its highest
	check      uint32 // of "123456789"
}{
	{"CRC24A", A, 0x864CFB, 0xCDE703},
	{"CRC24B", B, 0x800063, 0x23EF52},
	{"CRC16", Short, 0x1021, 0x31C3},
}

// serial is the standard's shift register, run over one lane.
func serial(polynomial uint32, bits int, message []uint32, lane int) (register uint32) {
	for _, w := range message {
		feedback := (w>>lane ^ register>>(bits-1)) & 1
		register = register<<1&(1<<bits-1) ^ feedback*polynomial
	}
	return register
}

// checkOf reads the check that ends one lane.
func checkOf(block []uint32, bits, lane int) (check uint32) {
	for _, w := range block[len(block)-bits:] {
		check = check<<1 | w>>lane&1
	}
	return check
}

func randomBlock(rng *rand.Rand, n int) []uint32 {
	block := make([]uint32, n)
	for i := range block {
		block[i] = rng.Uint32()
	}
	return block
}

func TestKnownChecks(t *testing.T) {
	const message = "123456789"
	for _, c := range codes {
		block := make([]uint32, 8*len(message)+c.code.Bits())
		for i := range 8 * len(message) {
			block[i] = uint32(message[i/8] >> (7 - i%8) & 1)
		}
		c.code.Fill(block)
		if got := checkOf(block, c.code.Bits(), 0); got != c.check {
			t.Errorf("%s = %#x, want %#x", c.name, got, c.check)
		}
	}
}

func TestAgainstShiftRegister(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for _, c := range codes {
		for _, n := range []int{24, 25, 40, 41, 42, 540, 541, 542, 2047, 2048, 2049, 3555, 3556, 6144, 75400} {
			block, bits := randomBlock(rng, n), c.code.Bits()
			c.code.Fill(block)
			for lane := range 32 {
				if got, want := checkOf(block, bits, lane), serial(c.polynomial, bits, block[:n-bits], lane); got != want {
					t.Errorf("%s of %d bits, lane %d: %#x, want %#x", c.name, n, lane, got, want)
				}
			}
			damaged := rng.Uint32()
			block[rng.IntN(n)] ^= damaged
			if got := c.code.Holds(block); got != ^damaged {
				t.Errorf("%s of %d bits holds in lanes %#x, want %#x", c.name, n, got, ^damaged)
			}
		}
	}
}

func BenchmarkHolds(b *testing.B) {
	block := randomBlock(rand.New(rand.NewPCG(1, 1)), 4352)
	for _, c := range codes {
		b.Run(c.name, func(b *testing.B) {
			for b.Loop() {
				c.code.Holds(block)
			}
		})
	}
}
