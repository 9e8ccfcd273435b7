package exact

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"harqlab/model/internal/dense"
	"harqlab/model/internal/inorder"
	"harqlab/model/internal/laplace"
)

// Round k of IR adds Y_k = b_k·ln(1 + γ_k) + √(b_k·V(γ_k)/n)·Z_k, where the Z_k are
// standard normal, and decoding fails if the sum V is at most the threshold. Given
// the common fade h the Y_k are independent, so V has the transform
//
//	M_l(z) = E[Π_(k≤l) m_k(z | h)],  m_k(z | h) = E[e^(−z·Y_k) | h].
//
// Given h, V has a narrow peak when ρ is near 1, and fine detail near 0 when powers
// are unequal. Neither is left at the threshold after the mean over h, so a few
// dozen values of z suffice.

// pass is the work of one band.
type pass struct {
	*evaluator
	band
	contour laplace.Contour
	// near is the information up to which a round needs the contour's whole
	// bandwidth. Beyond horizon, it cannot fail.
	near, horizon float64
	// shifts are subtracted from the Y_k. They add up to the threshold of each round
	// of the band, which supplies the factor e^(z·threshold) without overflow.
	shifts []float64
	// powers holds z, z², z³ and z⁴ in its rows, if derivatives are wanted. They are
	// then by the lengths, or else to the second order.
	powers    dense.Matrix
	byLengths bool
	// err is errGrid once a round has needed too much memory. The results are then void.
	err error
}

const (
	// nearReach is near over the threshold. Cutting a round off there is exact, but
	// makes an edge, which the taper must hide. Less of it saves nodes and hides less.
	nearReach = 1.65
	// batchSize bounds the numbers in a matrix over fades and contour, so that it
	// stays in the processor's cache. A batch has at least leastBatch fades.
	batchSize, leastBatch = 1 << 14, 16
	// mostWaves bounds the numbers in a matrix over a round's rule and the contour, to 16 MB.
	mostWaves = 1 << 21
)

func (e *evaluator) newPass(b band, contour laplace.Contour) (*pass, error) {
	e.depth = 0
	for l := b.first; l < b.end; l++ {
		e.depth = max(e.depth, e.depthAt(&e.saddles[l], b.damping))
	}
	s := &pass{evaluator: e, band: b, contour: contour, shifts: e.arena.Vector(b.end)}
	start := &e.saddles[b.first]
	s.near = nearReach * e.distance(start.nats)
	if s.horizon = s.near; e.short() {
		// The noise may be √(2·depth) deviations, in this round or in weak ones beside it.
		_, longest := lengthRange(e.rounds[:b.end])
		s.horizon = max(s.near, start.nats+math.Sqrt(2*e.depth*longest/e.blocklength)+e.depth/(2*e.blocklength))
	}
	for k, r := range e.rounds[:b.end] {
		if k > b.first {
			s.shifts[k] = r.nats - e.rounds[k-1].nats
			continue
		}
		s.shifts[k] = r.length * math.Log1p(start.snrs[k]) * start.nats / start.information
	}
	if s.layFades(); len(e.fades) >= maxFades {
		return s, errGrid
	}
	return s, nil
}

// exceeds reports, and records, whether a rule with so many nodes needs too much memory.
func (s *pass) exceeds(nodes int) bool {
	if nodes*len(s.contour.Weights) > mostWaves {
		s.err = errGrid
	}
	return s.err != nil
}

// batches yields the fades that add to the band's outages, a few at a time, and
// takes back the arena's space after each batch.
func (s *pass) batches(yield func(fadeGrid) bool) {
	for fades := range slices.Chunk(s.fades.aliveIn(s.first), max(leastBatch, batchSize/len(s.contour.Weights))) {
		mark := s.arena.Mark()
		if !yield(fades) {
			return
		}
		s.arena.Release(mark)
	}
}

// weights returns the product of the fades' weights, by row, and the contour's.
func (s *pass) weights(fades fadeGrid) dense.Matrix {
	m := s.matrix(len(fades))
	for i, f := range fades {
		floats.ScaleTo(m.Row(i), f.weight, s.contour.Weights)
	}
	return m
}

// matrix returns a complex matrix with a column for each node of the contour.
func (s *pass) matrix(rows int) dense.Matrix { return s.arena.Matrix(rows, len(s.contour.Weights)) }

func (e *evaluator) incrementalOutage(ctx context.Context, p []float64) error {
	if err := e.meanOutage(ctx, e.firstRound(), p[:1]); err != nil {
		return err
	}
	clear(p[1:])
	for _, b := range e.bands(ctx) {
		if err := e.addBand(ctx, b, e.contour(b), p); err != nil {
			return err
		}
	}
	for l := 1; l < len(p); l++ {
		if s := &e.saddles[l]; s.logOutage == 0 || math.IsNaN(s.logOutage) {
			p[l] = math.Exp(s.logOutage)
		}
	}
	return nil
}

// addBand adds to p, for each round of the band, the sum of the series on a contour.
func (e *evaluator) addBand(ctx context.Context, b band, contour laplace.Contour, p []float64) error {
	s, err := e.newPass(b, contour)
	if err != nil {
		return err
	}
	for fades := range s.batches {
		if err := s.addOutage(ctx, fades, p); err != nil {
			return err
		}
	}
	return nil
}

// addOutage adds what some fades contribute to the outages of the band.
func (s *pass) addOutage(ctx context.Context, fades fadeGrid, p []float64) error {
	terms, ones := s.weights(fades), s.arena.Ones(len(fades))
	transform, sum := []dense.Matrix{s.matrix(len(fades))}, s.matrix(1)
	for l := range s.end {
		if err := ctx.Err(); err != nil {
			return err
		}
		fades = fades.aliveIn(l)
		terms = terms.Slice(0, len(fades))
		s.transform(transform, l, fades)
		dense.MulElements(terms, terms, transform[0])
		if l >= s.first {
			dense.Mul(sum, dense.RowOf(ones[:len(fades)]), terms)
			p[l] += inorder.Sum(sum.Data[:s.contour.Size()])
		}
	}
	return s.err
}

// differentiateIncremental adds the derivatives of every round but the first.
func (e *evaluator) differentiateIncremental(ctx context.Context, d derivatives) error {
	e.resolution = rough
	for _, b := range e.bands(ctx) {
		s, err := e.newPass(b, e.contour(b))
		if err != nil {
			return err
		}
		s.tabulatePowers()
		s.byLengths = d.byLengths()
		for fades := range s.batches {
			s.chain(fades, d).addTo(d)
			if err := cmp.Or(s.err, ctx.Err()); err != nil {
				return err
			}
		}
	}
	return nil
}

// chain returns the chain of the band over some of its fades.
func (s *pass) chain(fades fadeGrid, d derivatives) *chain {
	before := s.weights(fades)
	c := s.newChain(s.first, s.end)
	c.width, c.rate = before.Cols, s.rateFactor(len(fades))
	for l := range s.end {
		fades = fades.aliveIn(l)
		terms, slope, third := s.matrix(len(fades)), s.matrix(len(fades)), s.matrix(len(fades))
		s.transform([]dense.Matrix{terms, slope, third}, l, fades)
		dense.Relative(slope, third, terms)
		dense.MulElements(terms, terms, before)
		c.rounds[l], before = factor{terms: terms.Data, slope: slope.Data, bend: third.Data}, terms
		if s.byLengths {
			c.rounds[l] = factor{terms: terms.Data, slope: slope.Data, other: third.Data, otherVariable: d.lengthVariable(l)}
		}
	}
	return c
}

// rateFactor returns the derivatives by ln R of the factor e^(z·threshold).
func (s *pass) rateFactor(fades int) factor {
	slope, bend := s.matrix(fades), s.matrix(fades)
	for j := range s.contour.Size() {
		z := complex(s.nats*s.contour.Damping, -s.nats*imag(s.contour.Node(j))) // conjugated
		dense.Set(slope.Row(0), j, z)
		dense.Set(bend.Row(0), j, z+z*z)
	}
	for i := 1; i < fades; i++ {
		copy(slope.Row(i), slope.Row(0))
		copy(bend.Row(i), bend.Row(0))
	}
	return factor{slope: slope.Data, bend: bend.Data}
}
