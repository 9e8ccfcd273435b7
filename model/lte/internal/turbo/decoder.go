package turbo

import (
	"harqlab/model/internal/link/batch"
	"harqlab/model/internal/link/crc"
)

// A Soft holds one soft bit for each lane. Every int16 is allowed: the decoder
// clips its own copy to ±[MaxSoft].
type Soft = batch.Soft

const (
	// SoftScale is the recommended value of one nat. Max-log-MAP
	// decoding is blind to a lane's scale, apart from rounding and clipping.
	SoftScale = batch.SoftScale
	// MaxSoft is the magnitude of a certain bit.
	MaxSoft = batch.MaxSoft
)

// These limits keep every cost (see [portable]) within an int16.
//
// One trellis step costs at most G = 2·MaxSoft + maxExtrinsic. Any state is three
// steps from any other, so the states' costs lie within 3G of that of state 0,
// except at the start, where they are impossible. The kernels subtract the cost
// of state 0 every eight steps. The largest sum that they form, of a forward
// cost, a step and a backward cost, is then at most impossible + 8G + 3G = 30687.
// TestPathsMatchTextbookDecoder would notice an overflow.
const (
	// maxExtrinsic clips what one constituent decoder tells the other. It is
	// twice a soft bit's limit, so that it can overrule a wrong one.
	maxExtrinsic = 1023
	// impossible is the cost of starting or ending outside the zero state. It
	// is more than any route can make up for.
	impossible = 1 << 13
)

// Options says which lanes to decode and when to stop.
type Options struct {
	// Active is the mask of the lanes to decode. The others may hold anything.
	Active uint32
	// Iterations is the limit on full iterations, at least 1.
	Iterations int
	// CRC is the check that ends the block. A lane stops after the first full
	// iteration at which it passes. With nil, no lane stops early or passes.
	CRC *crc.Code
}

// A Decoder holds the working memory, up to about 2 MB, for decoding one code.
// It serves one goroutine at a time, and keeps nothing from batch to batch.
type Decoder struct {
	engine    engine
	decisions []uint32
}

// An engine does the decoder's arithmetic, on as many adjacent lanes as fit one
// of its vectors. Those lanes are a group.
type engine interface {
	// width is the number of lanes in a group, a divisor of Lanes.
	width() int
	// load starts on the group that begins at the given lane.
	load(d [3][]Soft, lane int)
	// iterate runs both constituent decoders once. It writes the group's
	// decisions to the low bits of decisions, and returns in its low bits the
	// lanes with a bit that is as likely 0 as 1. Higher bits are arbitrary.
	iterate(decisions []uint32) (tied uint32)
}

// A path is one implementation of the engine: for an instruction set, or portable.
type path struct {
	name      string
	newEngine func(*Code) engine
}

// paths lists those that this processor can run, fastest first.
var paths = append(vectorPaths(), path{"portable", newPortable})

// NewDecoder returns a decoder that uses the fastest path this processor has.
// All paths give the same bits.
func (c *Code) NewDecoder() *Decoder { return paths[0].newDecoder(c) }

func (p path) newDecoder(c *Code) *Decoder {
	return &Decoder{p.newEngine(c), make([]uint32, c.K())}
}

// Decode decodes the streams d, each K + [Tail] long, which it leaves
// unchanged. It writes the decisions of the active lanes to block, K words, and
// leaves the other lanes of block alone. It panics on other lengths, or on fewer
// than one iteration.
//
// It returns the mask of the active lanes that passed: the CRC holds and no bit
// was a tie. So an erased block fails, although its decisions, all zero, satisfy
// the CRC; and whether a lane passes depends on the noise alone, not on which
// codeword was sent.
func (dec *Decoder) Decode(block []uint32, d [3][]Soft, opt Options) (passed uint32) {
	checkLengths(len(dec.decisions), block, d)
	if opt.Iterations < 1 {
		panic("turbo: decoding needs at least one iteration")
	}
	width := dec.engine.width()
	for lane := 0; lane < Lanes; lane += width {
		if pending := opt.Active >> lane & (AllLanes >> (Lanes - width)); pending != 0 {
			dec.engine.load(d, lane)
			passed |= dec.decodeGroup(block, lane, pending, opt) << lane
		}
	}
	return passed
}

// decodeGroup iterates on the loaded group, which begins at lane. Both masks
// count from that lane.
func (dec *Decoder) decodeGroup(block []uint32, lane int, pending uint32, opt Options) (passed uint32) {
	for left := opt.Iterations; pending != 0; left-- {
		tied := dec.engine.iterate(dec.decisions)
		var done uint32
		if opt.CRC != nil {
			done = pending &^ tied & opt.CRC.Holds(dec.decisions)
			passed |= done
		}
		if left == 1 {
			done = pending
		}
		if done != 0 {
			for i, w := range dec.decisions {
				block[i] = block[i]&^(done<<lane) | w&done<<lane
			}
		}
		pending &^= done
	}
	return passed
}
