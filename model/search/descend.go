package search

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// noise bounds the error of an estimated cost or excess.
const noise = 2e-9

// descend goes from a start to a local optimum by Newton's method in a trust
// region, silencing rounds whose power heads for 0. It stops early, not
// converged, once it is plain that the cost will stay above the cutoff.
func (s *solver) descend(pt point, cutoff float64) (point, error) {
	const maxSteps = 300
	pt.converged, pt.radius = false, 1
	pt, err := s.restore(pt, 0.02)
	if err != nil {
		return pt, err
	}
	for range maxSteps {
		next, done, err := s.advance(pt, cutoff)
		if err != nil {
			return giveUp(pt, err)
		}
		if pt = next; done {
			break
		}
	}
	return pt, nil
}

// advance expands the cost once and moves on, shrinking the trust region until a
// step pays. It reports whether the descent is over.
func (s *solver) advance(pt point, cutoff float64) (next point, done bool, err error) {
	const minRadius, maxRadius = 1e-7, 8
	q, err := s.expand(pt)
	if err != nil {
		return pt, false, err
	}
	pt.lever = q.lever
	if next, ok, err := s.silence(pt, q); ok || err != nil {
		return next, false, err
	}
	for pt.radius > minRadius {
		st, ok := q.minimize(pt.radius, s.maxOdds-pt.odds)
		if !ok {
			break
		}
		doubt := noise + math.Abs(pt.excess)*(math.Abs(pt.excess)+math.Abs(pt.price)*st.length)
		if !st.damped && st.length < 0.5 && pt.merit()-2*st.gain-doubt > cutoff {
			return pt, true, nil
		}
		if next, err = s.take(pt, st); err != nil && !hopeless(err) {
			return pt, false, err
		}
		if gain := pt.merit() - next.merit(); err == nil && gain > st.gain/10-doubt {
			if st.damped && gain > 0.6*st.gain-doubt {
				next.radius = min(2*pt.radius, maxRadius)
			}
			next.converged = math.Abs(pt.excess) < 1e-4 && st.final(pt.radius)
			return next, next.converged, nil
		}
		if pt.radius = st.length / 3; math.Abs(pt.excess) > max(noise, pt.radius/100) {
			next, err = s.restore(pt, noise) // the excess now hides what so short a step gains
			return next, false, err
		}
	}
	return pt, true, nil
}

// giveUp ends a descent that cannot go on at the best point it has reached.
func giveUp(pt point, err error) (point, error) {
	if hopeless(err) {
		return pt, nil
	}
	return pt, err
}

// take makes a step, and removes as much of the excess as judging it requires.
func (s *solver) take(pt point, st step) (point, error) {
	pt = pt.pulled(-pt.excess / pt.response)
	floats.Add(pt.levels, st.move[1:])
	pt.odds += st.move[0]
	if pt.odds > s.maxOdds-1e-12 {
		pt.odds = s.maxOdds
	}
	tolerance := 0.1 * st.gain / math.Abs(pt.price) / max(st.length, 1e-3)
	return s.restore(pt, max(noise, min(tolerance, 0.02, 0.2*math.Sqrt(math.Abs(st.gain)))))
}

// silence tries the design without a weak round whose model, as a function of
// the power itself, falls all the way to 0. In logarithms it would never arrive.
func (s *solver) silence(pt point, q quadratic) (point, bool, error) {
	if len(pt.levels) == 1 {
		return pt, false, nil
	}
	const negligible = 8 // levels below weak, from where the model is mostly noise
	weak := math.Log(0.05 * pt.averagePower() / float64(len(pt.levels)))
	for k, level := range pt.levels {
		g := q.gradient[k+1]
		if falling := g >= 0 && q.hessian.Row(k + 1)[k+1] <= 2*g; level > weak || !falling && level > weak-negligible {
			continue
		}
		quiet, err := s.restore(pt.without(k), 1e-4)
		if err != nil && !hopeless(err) {
			return pt, false, err
		}
		if err == nil && quiet.merit() < pt.merit()+noise {
			return quiet, true, nil
		}
	}
	return pt, false, nil
}
