package ldpc

import (
	"math/rand/v2"
	"slices"
	"testing"

	"harqlab/model/internal/link/batch"
	"harqlab/model/internal/link/batch/batchtest"
	"harqlab/model/internal/link/crc"
)

// everyGroupSize holds lifting sizes whose groups have 32, 16, … 1 blocks.
var everyGroupSize = []int{7, 16, 32, 64, 128, 256}

// mixedBatch returns a batch whose lanes range from hopeless to easy, with
// three fillers.
func mixedBatch(t *testing.T, z int, ending *crc.Code) (c *Code, block []uint32, soft []batch.Soft) {
	c, rng := mustCode(t, Graph2, z), rand.New(rand.NewPCG(1, 1))
	length := c.K() - 3
	codeword := randomCodewords(c, length, ending, rng)
	soft = send(batchtest.Gaussian(rng, -11, 0.3), c, codeword)
	copy(soft[length:], slices.Repeat([]batch.Soft{batch.Certain()}, 3))
	return c, codeword[:length], soft
}

func TestPathsPassTheRightLanes(t *testing.T) {
	eachPath(t, func(t *testing.T, p *kernels) {
		for n, z := range everyGroupSize {
			ending := []*crc.Code{crc.Short, crc.A, crc.B}[n%3]
			c, block, soft := mixedBatch(t, z, ending)
			got, passed := decode(c.newDecoder(p), len(block), soft, Options{batch.AllLanes, 6, ending})
			if right := ^batchtest.Differing(got, block); passed != right || passed&0xf != 0 || passed>>26 != 0x3f {
				t.Errorf("Z = %d: lanes %#x passed and %#x are right", z, passed, right)
			}
		}
	})
}

// Lanes differ in the rows that they need too.
func TestLanesAreIndependent(t *testing.T) {
	for _, z := range everyGroupSize {
		c, block, soft := mixedBatch(t, z, crc.Short)
		for lane := range batch.Lanes {
			for i := c.N() - lane%7*3*z; i < c.N(); i++ {
				soft[i][lane] = 0
			}
		}
		d := c.NewDecoder()
		want, wantPassed := decode(d, len(block), soft, Options{batch.AllLanes, 8, crc.Short})
		for lane := range batch.Lanes {
			// Move the lane to another place, among erased and inactive ones.
			to, alone := (5*lane+3)%batch.Lanes, make([]batch.Soft, c.N())
			for i := range alone {
				alone[i][to] = soft[i][lane]
			}
			got := slices.Repeat([]uint32{batch.AllLanes}, len(block))
			if passed := d.Decode(got, alone, Options{1 << to, 8, crc.Short}); passed != wantPassed>>lane&1<<to {
				t.Errorf("Z = %d, lane %d alone in lane %d: passed %#x", z, lane, to, passed)
			}
			for i := range got {
				if got[i] != ^(uint32(1)<<to)|want[i]>>lane&1<<to {
					t.Fatalf("Z = %d, lane %d alone in lane %d: word %d is %#x", z, lane, to, i, got[i])
				}
			}
		}
	}
}

// One decoder serves every CRC and length in turn. In each wrong lane only one
// bit of the remainder is wrong.
func TestEveryBitOfTheCRCCounts(t *testing.T) {
	for _, z := range everyGroupSize {
		c, rng := mustCode(t, Graph2, z), rand.New(rand.NewPCG(1, 1))
		d := c.NewDecoder()
		for n, ending := range []*crc.Code{crc.A, crc.B, crc.B, crc.Short} {
			length := c.K() - n/2*5
			codeword := randomCodewords(c, length, ending, rng)
			for lane := range ending.Bits() {
				codeword[length-1-lane] ^= 1 << lane
			}
			c.Encode(codeword)
			_, passed := decode(d, length, send(noiseless, c, codeword), Options{batch.AllLanes, 1, ending})
			if want := batch.AllLanes << ending.Bits(); passed != want {
				t.Errorf("Z = %d, case %d: lanes %#x passed, want %#x", z, n, passed, want)
			}
		}
	}
}

func noiseless(int) int16 { return batch.MaxSoft }

// The kernel plays back one wrong bit in chosen lanes after each iteration.
func TestShortCRCMustHoldTwice(t *testing.T) {
	wrong := []uint32{0b11100, 0b10010, 0b11011, 0b01111}
	for ending, want := range map[*crc.Code]struct{ passed, first uint32 }{
		crc.A:     {batch.AllLanes, 0},
		crc.Short: {^uint32(0b01010), 0b01010}, // lane 4 holds only at the last iteration, which is enough
	} {
		c, scripted, calls := mustCode(t, Graph2, 7), portable(), 0
		scripted.decide = func(negative []uint32, values []chunk) uint32 {
			clear(negative[:len(values)])
			if calls%c.systematicColumns == 0 {
				negative[0] = wrong[calls/c.systematicColumns]
			}
			calls++
			return 0
		}
		got, passed := decode(c.newDecoder(scripted), c.K(), make([]batch.Soft, c.N()), Options{batch.AllLanes, len(wrong), ending})
		if passed != want.passed || got[0] != want.first {
			t.Errorf("%d bits: lanes %#x passed and %#x are wrong, want %#x", ending.Bits(), passed, got[0], want)
		}
	}
}

func TestPathsFailTies(t *testing.T) {
	eachPath(t, func(t *testing.T, p *kernels) {
		for _, z := range everyGroupSize {
			// The all-zero message with no parity: nothing breaks the tie of an erased bit.
			const whole uint32 = 0x8421_1248
			c := mustCode(t, Graph2, z)
			soft := make([]batch.Soft, c.N())
			copy(soft, slices.Repeat([]batch.Soft{batch.Certain()}, c.K()))
			for lane := range batch.Lanes {
				if whole>>lane&1 == 0 {
					soft[(c.K()-1)*lane/30][lane] = 0
				}
			}
			if _, passed := decode(c.newDecoder(p), c.K(), soft, Options{batch.AllLanes, 2, crc.A}); passed != whole {
				t.Errorf("Z = %d: lanes %#x passed, want %#x", z, passed, whole)
			}
		}
	})
}

func TestPassingDoesNotDependOnTheCodeword(t *testing.T) {
	c := mustCode(t, Graph2, 10)
	d := c.NewDecoder()
	for seed := range uint64(50) {
		passes := func(codeword []uint32) uint32 {
			// Coarse soft bits make ties and rounding matter.
			fine := batchtest.Gaussian(rand.New(rand.NewPCG(seed, 1)), -8, 0.1)
			soft := send(func(l int) int16 { return fine(l) / 8 * 8 }, c, codeword)
			_, passed := decode(d, c.K(), soft, Options{batch.AllLanes, 8, crc.Short})
			return passed
		}
		random := passes(randomCodewords(c, c.K(), crc.Short, rand.New(rand.NewPCG(seed, 2))))
		if zero := passes(make([]uint32, c.N())); random != zero || zero == 0 || zero == batch.AllLanes {
			t.Fatalf("seed %d: lanes %#x pass with random words, %#x with zeros", seed, random, zero)
		}
	}
}

func TestDecodeDoesNotAllocate(t *testing.T) {
	c, block, soft := mixedBatch(t, 16, crc.A)
	d := c.NewDecoder()
	if n := testing.AllocsPerRun(3, func() { d.Decode(block, soft, Options{batch.AllLanes, 2, crc.A}) }); n != 0 {
		t.Errorf("%v allocations", n)
	}
}

func TestMisusePanics(t *testing.T) {
	c, block, soft := mixedBatch(t, 7, crc.A)
	opt := Options{Active: batch.AllLanes, Iterations: 1}
	for name, misuse := range map[string]func(){
		"long block":     func() { c.NewDecoder().Decode(make([]uint32, c.K()+1), soft, opt) },
		"short codeword": func() { c.NewDecoder().Decode(block, soft[1:], opt) },
		"no iterations":  func() { c.NewDecoder().Decode(block, soft, Options{Active: batch.AllLanes}) },
		"long codeword":  func() { c.Encode(make([]uint32, c.N()+1)) },
	} {
		t.Run(name, func(t *testing.T) {
			defer func() {
				if _, ok := recover().(string); !ok {
					t.Error("no panic with a message")
				}
			}()
			misuse()
		})
	}
}
