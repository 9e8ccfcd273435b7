package simd

import (
	"encoding/binary"
	"math"
	"slices"

	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
)

// A pool holds the constants of one file under one symbol, so that arm64 code
// reaches them all from one register.
type pool struct {
	vectorBytes int // of the longest vector in the file
	data        []byte
	offsets     map[string]int
}

const poolName = "constants"

// Constant returns the address of the given values. If they are too few for a
// vector, they repeat.
func Constant[T int16 | uint32](s *Set, values ...T) operand.Mem {
	p := s.constants
	data, err := binary.Append(nil, binary.LittleEndian, values)
	if err != nil {
		panic(err)
	}
	data = slices.Repeat(data, max(1, p.vectorBytes/len(data)))
	if _, ok := p.offsets[string(data)]; !ok {
		p.offsets[string(data)] = len(p.data)
		p.data = append(p.data, data...)
	}
	return operand.NewDataAddr(operand.NewStaticSymbol(poolName), p.offsets[string(data)])
}

// Ints returns the address of a vector full of v.
func (s *Set) Ints(v int16) operand.Mem { return Constant(s, v) }

// Floats returns the address of a vector full of x.
func (s *Set) Floats(x float32) operand.Mem { return Constant(s, math.Float32bits(x)) }

func (p *pool) declare(c *build.Context) {
	c.StaticGlobal(poolName)
	c.DataAttributes(attr.RODATA | attr.NOPTR)
	for word := range slices.Chunk(p.data, 8) {
		c.AppendDatum(operand.U64(binary.LittleEndian.Uint64(word)))
	}
}
