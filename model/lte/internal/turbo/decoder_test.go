package turbo

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"harqlab/model/internal/link/batch/batchtest"
	"harqlab/model/internal/link/crc"
)

var untilCRC = Options{Active: AllLanes, Iterations: 6, CRC: crc.A}

// mixedBatch returns a batch whose lanes range from hopeless to easy.
func mixedBatch(t *testing.T) (*Code, []uint32, [3][]Soft) {
	c, rng := mustCode(t, 320), rand.New(rand.NewPCG(1, 1))
	block, d := randomCodewords(c, rng)
	return c, block, send(batchtest.Gaussian(rng, -6, 0.2), d)
}

func TestPassedLanesAreRight(t *testing.T) {
	eachPath(t, func(t *testing.T, p path) {
		c, block, soft := mixedBatch(t)
		got, passed := decode(p.newDecoder(c), soft, untilCRC)
		if right := ^batchtest.Differing(got, block); passed != right || passed&0xf != 0 || passed>>24 != 0xff {
			t.Errorf("lanes %#x passed and %#x are right", passed, right)
		}
	})
}

func TestLanesAreIndependent(t *testing.T) {
	eachPath(t, func(t *testing.T, p path) {
		c, _, soft := mixedBatch(t)
		dec := p.newDecoder(c)
		want, wantPassed := decode(dec, soft, untilCRC)
		for lane := range Lanes {
			// Move the lane to another place, among erased and inactive ones.
			to := (5*lane + 3) % Lanes
			alone, opt := newStreams[Soft](c.K()), untilCRC
			for n := range alone {
				for i := range alone[n] {
					alone[n][i][to] = soft[n][i][lane]
				}
			}
			opt.Active = 1 << to
			got := slices.Repeat([]uint32{AllLanes}, c.K())
			if passed := dec.Decode(got, alone, opt); passed != wantPassed>>lane&1<<to {
				t.Errorf("lane %d alone in lane %d: passed %#x", lane, to, passed)
			}
			for i := range got {
				if got[i] != ^opt.Active|want[i]>>lane&1<<to {
					t.Fatalf("lane %d alone in lane %d: word %d is %#x", lane, to, i, got[i])
				}
			}
		}
	})
}

// scripted is an engine that plays back one set of decisions for each iteration.
type scripted struct{ decisions [][]uint32 }

func (*scripted) width() int          { return Lanes }
func (*scripted) load([3][]Soft, int) {}
func (s *scripted) iterate(decisions []uint32) uint32 {
	copy(decisions, s.decisions[0])
	s.decisions = s.decisions[1:]
	return 0
}

func TestLanesFreezeWhenTheyPass(t *testing.T) {
	block, _ := randomCodewords(mustCode(t, 40), rand.New(rand.NewPCG(1, 1)))
	wrongIn := func(lanes uint32) []uint32 { return append([]uint32{block[0] ^ lanes}, block[1:]...) }
	// The even lanes go wrong again after passing. A third iteration would panic.
	dec := &Decoder{&scripted{[][]uint32{wrongIn(0xaaaaaaaa), wrongIn(0x55555555)}}, make([]uint32, 40)}
	if got, passed := decode(dec, newStreams[Soft](40), untilCRC); passed != AllLanes || !slices.Equal(got, block) {
		t.Errorf("lanes %#x passed and %#x are wrong", passed, batchtest.Differing(got, block))
	}
}

func TestErasedBlocksFail(t *testing.T) {
	eachPath(t, func(t *testing.T, p path) {
		const k = 160
		dec, soft := p.newDecoder(mustCode(t, k)), newStreams[Soft](k)
		if _, passed := decode(dec, soft, untilCRC); passed != 0 {
			t.Errorf("erased lanes %#x passed", passed)
		}
		// The all-zero word with no parity: one erased bit is a tie that nothing breaks.
		const whole uint32 = 0x8421_1248
		for l := range Lanes {
			for i := range k {
				soft[0][i][l] = MaxSoft
			}
			if whole>>l&1 == 0 {
				soft[0][5*l][l] = 0
			}
		}
		if _, passed := decode(dec, soft, untilCRC); passed != whole {
			t.Errorf("lanes %#x passed, want %#x", passed, whole)
		}
	})
}

func TestPassingDoesNotDependOnTheCodeword(t *testing.T) {
	eachPath(t, func(t *testing.T, p path) {
		c := mustCode(t, 96)
		dec := p.newDecoder(c)
		for seed := range uint64(50) {
			passes := func(d [3][]uint32) uint32 {
				// Coarse soft bits make ties and rounding matter.
				fine := batchtest.Gaussian(rand.New(rand.NewPCG(seed, 1)), -4, 0)
				_, passed := decode(dec, send(func(l int) int16 { return fine(l) / 16 }, d), untilCRC)
				return passed
			}
			_, d := randomCodewords(c, rand.New(rand.NewPCG(seed, 2)))
			if random, zero := passes(d), passes(newStreams[uint32](c.K())); random != zero || zero == 0 || zero == AllLanes {
				t.Fatalf("seed %d: lanes %#x pass with random words, %#x with zeros", seed, random, zero)
			}
		}
	})
}

func TestFullScaleDoesNotOverflow(t *testing.T) {
	eachPath(t, func(t *testing.T, p path) {
		for _, k := range []int{40, 4352, MaxSize} {
			c, rng := mustCode(t, k), rand.New(rand.NewPCG(1, 1))
			block, d := randomCodewords(c, rng)
			punctured := func(l int) int16 { // from none to a third of the bits
				if rng.IntN(3*Lanes) < l {
					return 0
				}
				return math.MaxInt16
			}
			got, passed := decode(p.newDecoder(c), send(punctured, d), Options{Active: AllLanes, Iterations: 20})
			if wrong := batchtest.Differing(got, block); wrong != 0 || passed != 0 {
				t.Errorf("K = %d: lanes %#x are wrong, and %#x passed with no CRC", k, wrong, passed)
			}
		}
	})
}

func TestDecodeDoesNotAllocate(t *testing.T) {
	eachPath(t, func(t *testing.T, p path) {
		c, block, soft := mixedBatch(t)
		dec := p.newDecoder(c)
		if n := testing.AllocsPerRun(3, func() { dec.Decode(block, soft, untilCRC) }); n != 0 {
			t.Errorf("%v allocations", n)
		}
	})
}

func TestMisusePanics(t *testing.T) {
	c, block, soft := mixedBatch(t)
	for name, misuse := range map[string]func(){
		"short block":   func() { c.NewDecoder().Decode(block[1:], soft, untilCRC) },
		"short stream":  func() { c.NewDecoder().Decode(block, [3][]Soft{soft[0], soft[1], soft[2][1:]}, untilCRC) },
		"no iterations": func() { c.NewDecoder().Decode(block, soft, Options{Active: AllLanes}) },
		"long streams":  func() { c.Encode(newStreams[uint32](c.K()+1), block) },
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
