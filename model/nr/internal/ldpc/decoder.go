package ldpc

import (
	"fmt"
	"slices"

	"harqlab/model/internal/link/batch"
	"harqlab/model/internal/link/crc"
)

// Options says which lanes to decode and when to stop.
type Options struct {
	// Active is the mask of the lanes to decode.
	Active uint32
	// Iterations is the limit, at least 1. An iteration updates every row once.
	Iterations int
	// CRC is the one that ends the block. With nil, no lane stops early or
	// passes.
	CRC *crc.Code
}

// trustedCRC is the length from which a CRC stops a block as soon as it holds.
// A wrong block satisfies a 16-bit CRC once in 65,536 iterations, which would put
// a floor under the error rate. So a shorter CRC has to hold twice in a row, at
// the cost of one more iteration. See TestShortCRCMustHoldTwice.
const trustedCRC = 24

// A Decoder holds the working memory, under 0.5 MB, for decoding one code. It
// serves one goroutine at a time, and no batch affects the next.
type Decoder struct {
	*Code
	layout
	kernels  *kernels
	layers   []layer
	checksum checksum // for the latest options

	// The batch in hand.
	dealt     [][]chunk  // soft bits by column; nil for a silent column of an extension row
	scratch   []chunk    // room for one more column
	decisions [][]uint32 // by group, from when each block stopped

	// The group in hand.
	posteriors []chunk  // of the core's columns
	inUse      []*layer // the layers that can tell their bits anything
	latest     []uint32 // the decisions after the latest iteration
}

// A layer is a row of the graph, with the messages of the group in hand.
type layer struct {
	update   updater
	places   []uint16
	messages []chunk
	// own holds the soft bits of an extension row's own column. No other row
	// includes these bits, so they need neither posteriors nor messages. A core
	// row has coreLimit here, as if each check included a bit known to be 0.
	own []chunk
}

// NewDecoder returns a decoder that uses the fastest path this processor has.
// All paths give the same bits.
func (c *Code) NewDecoder() *Decoder { return c.newDecoder(paths[0]) }

func (c *Code) newDecoder(k *kernels) *Decoder {
	l := newLayout(c.z)
	d := &Decoder{
		Code: c, layout: l, kernels: k,
		dealt:      make([][]chunk, c.N()/c.z),
		scratch:    make([]chunk, c.z),
		posteriors: make([]chunk, l.start(c.systematicColumns+coreRows)),
		latest:     make([]uint32, c.systematicColumns*l.chunks),
	}
	for range l.groups {
		d.decisions = append(d.decisions, slices.Clone(d.latest))
	}
	limit := chunk(slices.Repeat([]int16{coreLimit}, chunkSize))
	limits := slices.Repeat([]chunk{limit}, l.chunks)
	for r, edges := range c.rows {
		if r >= coreRows {
			edges = edges[:len(edges)-1]
		}
		d.layers = append(d.layers, layer{k.update[len(edges)], l.places(edges, k.width), make([]chunk, len(edges)*l.chunks), limits})
	}
	return d
}

// Decode decodes the N soft bits of a codeword, which lie within
// ±[batch.MaxSoft] and which it overwrites. Bits that were never sent are 0, and
// fillers are +MaxSoft. block is the systematic bits less the fillers. Decode writes
// the decisions of the active lanes there, and leaves the other lanes alone. It
// panics if the lengths do not fit, or on fewer than one iteration.
//
// It returns the mask of the active lanes that passed: the CRC holds and no
// systematic bit was a tie. So an erased block fails, although its decisions, all
// zero, satisfy the CRC; and whether a lane passes depends on the noise alone,
// not on which codeword was sent. A lane stops as soon as it passes, or with a
// 16-bit CRC as soon as it has passed twice in a row.
func (d *Decoder) Decode(block []uint32, soft []batch.Soft, opt Options) (passed uint32) {
	if len(block) > d.K() || len(soft) != d.N() {
		panic(fmt.Sprintf("ldpc: a block of %d and a codeword of %d bits do not fit K = %d and N = %d",
			len(block), len(soft), d.K(), d.N()))
	}
	if opt.Iterations < 1 {
		panic("ldpc: decoding needs at least one iteration")
	}
	if opt.CRC != nil && (opt.CRC != d.checksum.code || len(block) != d.checksum.length) {
		d.checksum = newChecksum(d.layout, opt.CRC, len(block))
	}
	d.deal(soft)
	for group := range d.groups {
		if pending := d.blocksOf(opt.Active, group); pending != 0 {
			d.load(group)
			passed |= d.lanesOf(d.decodeGroup(group, pending, opt), group)
		}
	}
	d.gather(block, opt.Active, d.decisions)
	return passed
}

// load starts on a group. It leaves out the extension rows whose own column is
// silent, since all their messages would be exactly 0.
func (d *Decoder) load(group int) {
	column := func(j int) []chunk { return d.dealt[j][group*d.chunks:][:d.chunks] }
	for j := range d.systematicColumns + coreRows {
		posteriors := d.posteriors[d.start(j):]
		copy(posteriors, column(j))
		posteriors[d.chunks] = posteriors[0]
	}
	d.inUse = d.inUse[:0]
	for r := range d.layers {
		l := &d.layers[r]
		if j := d.systematicColumns + r; r >= coreRows {
			if d.dealt[j] == nil || silent(column(j)) {
				continue
			}
			l.own = column(j)
		}
		clear(l.messages)
		d.inUse = append(d.inUse, l)
	}
}

// decodeGroup iterates on the loaded group until no block is pending.
func (d *Decoder) decodeGroup(group int, pending blockSet, opt Options) (passed blockSet) {
	var heldBefore blockSet
	for left := opt.Iterations - 1; pending != 0; left-- {
		for _, l := range d.inUse {
			l.update(d.posteriors, l.messages, l.own, l.places)
		}
		var done blockSet
		tied := d.decide()
		if opt.CRC != nil {
			holds := d.checksum.holds(d.latest, pending&^tied)
			if done = holds; opt.CRC.Bits() < trustedCRC && left > 0 {
				done &= heldBefore
			}
			passed, heldBefore = passed|done, holds
		}
		if left == 0 {
			done = pending
		}
		if done != 0 {
			final := d.decisions[group]
			for i, word := range d.latest {
				final[i] = final[i]&^done | word&done
			}
		}
		pending &^= done
	}
	return passed
}

// decide updates the latest decisions, and returns the blocks with a systematic
// bit that is as likely 0 as 1.
func (d *Decoder) decide() blockSet {
	var tied uint32
	for j := range d.systematicColumns {
		tied |= d.kernels.decide(d.latest[j*d.chunks:], d.posteriors[d.start(j):][:d.chunks])
	}
	return d.withAny(tied)
}
