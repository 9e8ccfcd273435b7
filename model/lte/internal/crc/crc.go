// Package crc computes the 24-bit checks of TS 36.212 section 5.1.1 for 32
// blocks at once.
//
// Blocks are bit-sliced: bit l of block[i] is bit i of the block in lane l.
package crc

// Bits is the length of a check.
const Bits = 24

// A Code is a cyclic redundancy check. It is safe for concurrent use.
type Code struct {
	exponents []int // of the generator, below the leading x^24
}

var (
	// A is CRC24A, which protects a transport block.
	A = &Code{[]int{23, 18, 17, 14, 11, 10, 7, 6, 5, 4, 3, 1, 0}}
	// B is CRC24B, which protects each of several code blocks.
	B = &Code{[]int{23, 6, 5, 1, 0}}
)

// Fill sets the last Bits words of block to the check of those before them.
func (c *Code) Fill(block []uint32) {
	check := block[len(block)-Bits:]
	clear(check)
	r := c.remainder(block)
	copy(check, r[:])
}

// Holds returns the mask of the lanes in which block ends with its own check.
func (c *Code) Holds(block []uint32) uint32 {
	var failed uint32
	for _, w := range c.remainder(block) {
		failed |= w
	}
	return ^failed
}

func (c *Code) remainder(block []uint32) [Bits]uint32 {
	r := append([]uint32(nil), block...)
	for i := range len(r) - Bits {
		for _, e := range c.exponents {
			r[i+Bits-e] ^= r[i]
		}
	}
	return [Bits]uint32(r[len(r)-Bits:])
}
