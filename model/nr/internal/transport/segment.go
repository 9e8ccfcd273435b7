// Package transport turns a transport block into the coded bits of one
// transmission: CRC, segmentation, LDPC coding and rate matching, after TS 38.212
// sections 5.1 to 5.5 and 7.2, for one layer and a full soft buffer.
package transport

import (
	"fmt"
	"slices"

	"harqlab/model/internal/link/crc"
	"harqlab/model/nr/internal/ldpc"
)

// maxShortPayload is the largest payload that takes the 16-bit CRC.
const maxShortPayload = 3824

// ChooseGraph returns the base graph for a payload of tbs bits at a code rate
// (TS 38.212 7.2.2).
func ChooseGraph(tbs int, rate float64) ldpc.Graph {
	if tbs <= 292 || rate <= 0.25 || tbs <= maxShortPayload && rate <= 0.67 {
		return ldpc.Graph2
	}
	return ldpc.Graph1
}

// payloadCRC returns the check that ends a payload of tbs bits.
func payloadCRC(tbs int) *crc.Code {
	if tbs <= maxShortPayload {
		return crc.Short
	}
	return crc.A
}

// maxBlock is K_cb, the most bits in a code block.
var maxBlock = map[ldpc.Graph]int{ldpc.Graph1: 8448, ldpc.Graph2: 3840}

// A Segmentation says how a transport block is cut into equal code blocks.
type Segmentation struct {
	Graph ldpc.Graph
	// Count is C, the number of code blocks.
	Count int
	// Size is K′, the bits in each, with its CRC but without its fillers.
	Size int
	// Lifting is Z, the lifting size.
	Lifting int
}

// segment follows TS 38.212 5.2.2, which has no rule for a size that the number
// of code blocks does not divide.
func segment(tbs int, graph ldpc.Graph) (s Segmentation, ok bool) {
	total := tbs + payloadCRC(tbs).Bits()
	s = Segmentation{Graph: graph, Count: 1, Size: total}
	if total > maxBlock[graph] {
		room := maxBlock[graph] - crc.B.Bits()
		s.Count = (total + room - 1) / room
		s.Size = total/s.Count + crc.B.Bits()
	}
	sizes, columns := ldpc.LiftingSizes(), usedColumns(graph, total)
	i, _ := slices.BinarySearch(sizes, (s.Size+columns-1)/columns)
	s.Lifting = sizes[i]
	return s, total%s.Count == 0
}

// usedColumns returns K_b, the columns of the base graph that a block must fit
// into, given the size of the payload with its CRC.
func usedColumns(graph ldpc.Graph, total int) int {
	switch {
	case graph == ldpc.Graph1:
		return 22
	case total > 640:
		return 10
	case total > 560:
		return 9
	case total > 192:
		return 8
	}
	return 6
}

// Segment returns the code blocks of a payload of tbs > 0 bits, given the code
// rate at which a payload of any size would be sent. If it cannot be cut, the
// error names the nearest sizes that can.
func Segment(tbs int, rate func(tbs int) float64) (Segmentation, error) {
	try := func(size int) (Segmentation, bool) { return segment(size, ChooseGraph(size, rate(size))) }
	s, ok := try(tbs)
	if ok {
		return s, nil
	}
	// Every size that fits one code block can be cut, and above that one in
	// every Count, so both searches end soon.
	nearest := func(step int) int {
		size := tbs + step
		for _, ok := try(size); !ok; _, ok = try(size) {
			size += step
		}
		return size
	}
	return Segmentation{}, fmt.Errorf("tbs %d cannot be cut into NR's %d equal code blocks; the nearest sizes that can are %d and %d",
		tbs, s.Count, nearest(-1), nearest(+1))
}
