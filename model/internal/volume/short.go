package volume

import (
	"context"
	"fmt"
	"math"
	"slices"

	"harqlab/model/internal/dense"
	"harqlab/model/internal/inorder"
	"harqlab/model/internal/laplace"
	"harqlab/model/internal/outage"
)

// Short is a region at a finite blocklength.
type Short struct {
	Region
	// Blocklength is n, and Credit gives the logarithmic term t after each round,
	// counted from 0. See [outage.Packet].
	Blocklength float64
	Credit      func(l int) float64
}

// LogSteps is like [Region.LogSteps], to 1e-9 in general and 1e-6 at worst. Each
// scheme fails where a sum of blocks stays below a threshold: an attempt of Type I
// is one block, CC is one block of the diversity s·l, and IR has one for each round.
func (r Short) LogSteps(ctx context.Context) ([]float64, error) {
	steps, previous := make([]float64, r.Rounds), 0.0
	var s sum
	for i := range steps {
		b := block{diversity: r.Diversity, length: 1, blocklength: r.Blocklength}
		switch {
		case r.Combining == outage.Selection && i > 0:
			steps[i] = steps[0]
			continue
		case r.Combining == outage.Chase:
			s, b.diversity = sum{}, r.Diversity*float64(i+1)
		case r.Combining == outage.Incremental && r.Lengths != nil:
			b.length = r.Lengths[i]
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		s.add(b)
		s.threshold = r.Nats - r.Credit(i)
		logVolume, ok := s.logVolume()
		if !ok {
			return nil, fmt.Errorf("%w: the asymptotic outage of round %d does not converge at rate %g and blocklength %g", outage.ErrNoValue, i+1, r.Nats/math.Ln2, r.Blocklength)
		}
		steps[i], previous = logVolume-previous, logVolume
	}
	return steps, nil
}

// sum is the total of some blocks' Y, which fails to decode up to the threshold.
// As a function of that threshold, the volume has the transform Π M_k(z)/z.
type sum struct {
	// blocks holds each kind of block once, and counts how many there are of it.
	blocks    []block
	counts    []float64
	threshold float64
	// pole is the largest s/b, to the right of which the transform exists.
	pole float64
}

func (s *sum) add(b block) {
	if i := slices.Index(s.blocks, b); i >= 0 {
		s.counts[i]++
		return
	}
	s.blocks, s.counts, s.pole = append(s.blocks, b), append(s.counts, 1), max(s.pole, b.diversity/b.length)
}

// exponent returns roughly ln(e^(z·threshold)·Π M_k(z)/z), which is convex, and its
// derivative, at a real z that lies at a distance from the pole.
func (s *sum) exponent(distance float64) (value, slope float64) {
	z := s.pole + distance
	value, slope = z*s.threshold-math.Log(z), s.threshold-1/z
	for i, b := range s.blocks {
		t := b.tilt(s.pole, distance)
		mean, _ := t.normal(t.peak)
		value, slope = value+s.counts[i]*t.roughLog(), slope-s.counts[i]*mean
	}
	return value, slope
}

// plan places the Fourier series of package laplace.
type plan struct {
	// distance is that of the damping from the pole.
	distance, period float64
	// deviation is that of the tilted sum.
	deviation float64
}

const (
	// spare is the logarithm of the factor by which the terms may exceed their sum.
	// More of it shortens the period and the series, and raises the rounding error.
	spare = 7
	// alias is how many nats below the volume its aliases lie.
	alias = 30
	// The damping lies at a distance between nearest and farthest from the pole.
	nearestDamping, farthestDamping = 1e-12, 1e18
)

// plan puts the damping to the right of the exponent's minimum. Chernoff's bound
// at that minimum then limits the alias from above, and at a point further right
// the alias from below.
func (s *sum) plan() plan {
	saddle := crossing(nearestDamping, farthestDamping, planning, func(d float64) bool { _, slope := s.exponent(d); return slope > 0 })
	least, _ := s.exponent(saddle)
	risen := func(nats float64) float64 {
		return crossing(saddle, farthestDamping, planning, func(d float64) bool { value, _ := s.exponent(d); return value > least+nats })
	}
	p := plan{distance: risen(spare)}
	p.period = max(alias/(p.distance-saddle), 3*alias/(risen(2*alias)-p.distance))
	p.deviation = math.Sqrt(2*spare) / (p.distance - saddle)
	return p
}

const (
	// The shortest series has flatTerms whole terms and a taper of taperOrder, which
	// hide the kink that the volume has at 0 if that is half a period away. To that
	// come the frequencies up to detailFrequency over the deviation.
	flatTerms, taperOrder, detailFrequency = 9, 38, 6
	// Two series in a row must agree to agreement, or the last two to promise.
	agreement, promise = 1e-9, 1e-6
)

// stretches multiply the length of the series. The long ones are for packets of
// about a bit or less, whose threshold lies near the kink.
var stretches = [...]float64{1, 1.3, 2, 4, 8, 16, 32, 64, 128, 256}

// logVolume returns ln v, and whether it has converged.
func (s *sum) logVolume() (logVolume float64, ok bool) {
	if len(s.blocks) == 1 && s.counts[0] == 1 {
		return alone{s.blocks[0], s.threshold}.logVolume()
	}
	p, change := s.plan(), math.Inf(1)
	for i, stretch := range stretches {
		finer, ok := s.invert(p, stretch)
		if !ok {
			break
		}
		if i > 0 {
			change = math.Abs(finer - logVolume)
		}
		if logVolume = finer; change < agreement {
			break
		}
	}
	return logVolume, change < promise
}

// invert sums the series.
func (s *sum) invert(p plan, stretch float64) (logVolume float64, ok bool) {
	density := 1 + math.Log(stretch)/4 // so that no two series share a node or an alias
	period := p.period * density
	flat := stretch*flatTerms + detailFrequency*period/(2*math.Pi*p.deviation)
	if !(flat < mostWork) {
		return 0, false
	}
	var arena dense.Arena
	series := laplace.New(&arena, s.pole+p.distance, period, int(flat), int(stretch*stretch*taperOrder))
	terms, m := dense.RowOf(arena.Vector(len(series.Weights))), dense.RowOf(arena.Vector(len(series.Weights)))
	sin, cos := math.Sincos(series.Step * s.threshold)
	dense.Geometric(terms.Data, 1, complex(cos, sin))
	dense.MulElements(terms, terms, dense.RowOf(series.Weights))
	logVolume = series.Damping * s.threshold
	for i, b := range s.blocks {
		t := b.tilt(s.pole, p.distance)
		logMass, ok := t.transform(m.Data, series, density)
		if !ok {
			return 0, false
		}
		logVolume += s.counts[i] * logMass
		for range int(s.counts[i]) {
			dense.MulElements(terms, terms, m)
		}
	}
	return logVolume + math.Log(inorder.Sum(terms.Data[:series.Size()])), true
}
