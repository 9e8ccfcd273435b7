package turbo

// A quad is a vector of four lanes in an ordinary integer: the signed values
// v0…v3 are packed as the sum of vl·2^(16l), modulo 2^64. Adding or subtracting
// quads then does so lane by lane, with no masking. A lane may grow without
// limit, provided that what is compared or unpacked lies within an int16.
type quad uint64

const (
	quadLanes      = 4
	ones      quad = 0x0001_0001_0001_0001 // 1 in every lane
	tops           = ones << 15            // adding it makes each lane unsigned, so that none borrows from the next
)

// clippedQuad packs the first four of v, clipped to ±MaxSoft.
func clippedQuad(v []int16) quad {
	clip := func(x int16) quad { return quad(min(max(x, -MaxSoft), MaxSoft)) }
	return clip(v[3])<<48 + clip(v[2])<<32 + clip(v[1])<<16 + clip(v[0])
}

// excess returns max(v, 0) in each lane, given q = v + tops. It keeps the low 15
// bits of the lanes whose top bit is set.
func (q quad) excess() quad {
	keep := q & tops
	return q & (keep - keep>>15)
}

func (q quad) min(r quad) quad { return q - (q - r + tops).excess() }

// crossed returns min(a, b+g) and min(b, a+g): the two ends of a butterfly.
func crossed(a, b, g quad) (quad, quad) {
	d, e := a-b, tops-g
	return a - (e + d).excess(), b - (e - d).excess()
}

// paired returns min(a0+b0, a1+b1) and min(a0+b1, a1+b0).
func paired(a0, a1, b0, b1 quad) (quad, quad) {
	d, e := b0-b1, a0-a1+tops
	return a0 + b0 - (e + d).excess(), a0 + b1 - (e - d).excess()
}

// negative returns 1 in the lanes below zero, and 0 in the others.
func (q quad) negative() quad { return ^(q + tops) >> 15 & ones }

// mask gathers lanes of 0 or 1 into the low four bits. The product shifts lane l
// to bit 48 + l.
func (q quad) mask() uint32 { return uint32(q * (1<<48 | 1<<33 | 1<<18 | 1<<3) >> 48) }

// damped returns 0.75·q, with halves rounded towards zero, clipped to
// ±maxExtrinsic. It needs |q| < 2^13. The factor makes up for max-log-MAP's
// overconfidence, and TestFrameErrorRate notices another.
func (q quad) damped() quad {
	const limit = maxExtrinsic * ones
	q = (3*q+ones+q.negative()+tops)>>2&(0x3fff*ones) - tops>>2
	return (q + limit + tops).excess() - (q - limit + tops).excess() - limit
}
