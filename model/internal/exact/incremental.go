package exact

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"

	"harqlab/model/internal/dense"
)

// horizon is the value of V beyond which a contour gives no weight.
const horizon = 1.6

// incrementalOutage inverts the transform of V = Σ ln(1 + γ_k)/Nats,
//
//	M_l(z) = ∫ e^(−t)·∏_(k≤l) m_k(z | t) dt,
//
// where m_k is the transform of round k given the power t of the common fade.
// Given t, V has a narrow peak when ρ is near 1, and fine detail near 0 when
// powers are unequal. Neither is left at V = 1 after the integral over t, so a
// few dozen values of z serve every link.
func (e *Evaluator) incrementalOutage(ctx context.Context, k Link, level Level, p []float64) error {
	e.planned.Nats, e.bands = 0, e.bands[:0]
	for b := firstBand(level); b.first < len(p); {
		e.bands = append(e.bands, b)
		if err := e.incrementalBand(ctx, k, level, &b, p); err != nil {
			return err
		}
	}
	if level == 0 {
		e.planned.Nats, e.planned.Rounds = k.Nats, append(e.planned.Rounds[:0], k.Rounds...)
	}
	return nil
}

// incrementalBand is the counterpart of chaseBand.
func (e *Evaluator) incrementalBand(ctx context.Context, k Link, level Level, b *band, p []float64) error {
	defer e.arena.Release(e.arena.Mark())
	s := e.newSpectra(k, level, b.damping)
	terms, ones := s.weights(e.fades), e.arena.Ones(len(e.fades))
	transform, sum := []dense.Matrix{e.arena.Matrix(terms.Rows, terms.Cols)}, e.arena.Matrix(1, terms.Cols)
	for l, r := range k.Rounds {
		if err := ctx.Err(); err != nil {
			return err
		}
		fades := e.fades.aliveIn(l)
		terms = terms.Slice(0, len(fades))
		s.transform(transform, r, fades)
		dense.MulElements(terms, terms, transform[0])
		if l < b.first {
			continue
		}
		dense.Mul(sum, dense.RowOf(ones[:len(fades)]), terms)
		cdf, density := s.contour.invert(sum.Data)
		if !b.admits(k, l, cdf, density) {
			return nil
		}
		p[l] = cdf
	}
	b.first = len(p)
	return nil
}

// newSpectra sets up a band: its contour, and the evaluator's fades.
func (e *Evaluator) newSpectra(k Link, level Level, damping float64) spectra {
	c := newContour(&e.arena, k, level, damping)
	e.fades.forIncremental(k, level, c)
	return spectra{arena: &e.arena, contour: c, level: level, nats: k.Nats}
}

// expandIncremental adds the derivatives band by band. A search expands the link
// that it has just evaluated, so the bands are usually known. The fades are
// taken in batches, which bounds the memory.
func (e *Evaluator) expandIncremental(ctx context.Context, k Link, x expander) error {
	const batch = 128
	if k.Nats != e.planned.Nats || !slices.Equal(k.Rounds, e.planned.Rounds) {
		if err := e.incrementalOutage(ctx, k, 0, e.arena.Vector(len(k.Rounds))); err != nil {
			return err
		}
	}
	for i, b := range e.bands {
		end := len(k.Rounds)
		if i+1 < len(e.bands) {
			end = e.bands[i+1].first
		}
		s := e.newSpectra(k, 0, b.damping)
		for fades := range slices.Chunk(e.fades.aliveIn(b.first), batch) {
			if ctx.Err() != nil || end == b.first {
				break
			}
			mark := e.arena.Mark()
			x.add(s.chain(k.Rounds[:end], b.first, fades))
			e.arena.Release(mark)
		}
	}
	return ctx.Err()
}

// chain returns the chain of a band over some of its fades.
func (s spectra) chain(rounds []Round, first int, fades fadeGrid) chain {
	before := s.weights(fades)
	c := chain{arena: s.arena, first: first, width: before.Cols, rate: s.rateFactor(len(fades))}
	for l, r := range rounds {
		fades = fades.aliveIn(l)
		terms, slope, bend := s.arena.Matrix(len(fades), c.width), s.arena.Matrix(len(fades), c.width), s.arena.Matrix(len(fades), c.width)
		s.transform([]dense.Matrix{terms, slope, bend}, r, fades)
		dense.Relative(slope, bend, terms)
		dense.MulElements(terms, terms, before)
		c.add(terms.Data, factor{slope.Data, bend.Data})
		before = terms
	}
	return c
}

// weights returns the product of the fades' weights, by row, and the contour's.
func (s spectra) weights(fades fadeGrid) dense.Matrix {
	m := s.arena.Matrix(len(fades), len(s.contour.weights))
	for i, node := range fades {
		floats.ScaleTo(m.Row(i), node.weight, s.contour.weights)
	}
	return m
}
