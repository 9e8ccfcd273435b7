// Package crc computes the checks that LTE and NR share (TS 36.212 5.1.1,
// TS 38.212 5.1), for 32 blocks at once.
//
// Blocks are bit-sliced: bit l of block[i] is bit i of the block in lane l. A
// block is a polynomial with the highest power first, and its check holds if the
// generator divides it.
package crc

// maxBits is the length of the longest check.
const maxBits = 24

// A Code is a cyclic redundancy check. It is safe for concurrent use.
type Code struct {
	bits int
	// generator holds the exponents below the leading x^bits.
	generator []int
	// multiple holds a > b > c such that the generator divides x^a + x^b + x^c + 1.
	// Dividing by that first takes three exclusive ors for each bit.
	multiple [3]int
}

var (
	// A is CRC24A, which protects a transport block.
	A = &Code{24, []int{23, 18, 17, 14, 11, 10, 7, 6, 5, 4, 3, 1, 0}, [3]int{541, 410, 166}}
	// B is CRC24B, which protects each of several code blocks.
	B = &Code{24, []int{23, 6, 5, 1, 0}, [3]int{41, 18, 5}}
	// Short is CRC16, which protects a small transport block in NR.
	Short = &Code{16, []int{12, 5, 0}, [3]int{16, 12, 5}}
)

// Bits returns the length of the check.
func (c *Code) Bits() int { return c.bits }

// Fill sets the last Bits words of block to the check of those before them. It
// panics if block is shorter than that.
func (c *Code) Fill(block []uint32) {
	check := block[len(block)-c.bits:]
	clear(check)
	r := c.remainder(block)
	copy(check, r[:])
}

// Holds returns the mask of the lanes in which block ends with its own check.
// It panics if block is shorter than Bits.
func (c *Code) Holds(block []uint32) uint32 {
	var failed uint32
	for _, w := range c.remainder(block) {
		failed |= w
	}
	return ^failed
}

// remainder returns block modulo the generator, and then zeros.
func (c *Code) remainder(block []uint32) (rest [maxBits]uint32) {
	var buffer [2048]uint32
	r := buffer[:0]
	for len(block) > 0 {
		n := copy(buffer[len(r):], block)
		r, block = append(r[:0], c.fold(buffer[:len(r)+n])...), block[n:]
	}
	for ; len(r) > c.bits; r = r[1:] {
		lead := r[0]
		for _, e := range c.generator {
			r[c.bits-e] ^= lead
		}
	}
	copy(rest[:], r[:c.bits])
	return rest
}

// fold reduces p modulo the generator's multiple, in place, and returns the end of p
// that holds the remainder.
func (c *Code) fold(p []uint32) []uint32 {
	degree := c.multiple[0]
	n := max(len(p)-degree, 0)
	if n > 0 {
		high, low, one := p[degree-c.multiple[1]:][:n], p[degree-c.multiple[2]:][:n], p[degree:][:n]
		for i, lead := range p[:n] {
			high[i] ^= lead
			low[i] ^= lead
			one[i] ^= lead
		}
	}
	return p[n:]
}
