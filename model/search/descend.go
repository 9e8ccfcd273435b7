package search

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

const (
	// noise bounds the error of an estimated cost or excess.
	noise = 2e-9
	// settled is the predicted gain of a step after which no other is worth taking.
	settled = 1e-10
)

// descend goes from a start to a local optimum by Newton's method in a trust
// region, silencing rounds whose power heads for 0. It stops early, not
// converged, once it is plain that the cost will stay above the cutoff.
func (s *solver) descend(pt point, cutoff float64) (point, error) {
	const maxSteps, maxRadius = 200, 8.0
	pt.converged = false
	pt, err := s.restore(pt, 0.05)
	if err != nil {
		return pt, err
	}
	radius := 1.0
	for range maxSteps {
		q, err := s.expand(pt)
		if err != nil {
			return giveUp(pt, err)
		}
		pt.response, pt.price = q.response, q.price
		q.hessian.Data = slices.Clone(q.hessian.Data) // outlives the oracle's next call
		if quiet, ok, err := s.silence(pt, q); ok || err != nil {
			if pt = quiet; err != nil {
				return pt, err
			}
			continue
		}
		for {
			st := q.minimize(radius, s.maxOdds-pt.odds)
			length := floats.Norm(st.move, math.Inf(1))
			if !st.damped && length < 0.5 && pt.merit()-2*st.gain-pt.doubt(length) > cutoff {
				return pt, nil
			}
			next, err := s.take(pt, st, length)
			if err != nil && !hopeless(err) {
				return pt, err
			}
			gain := pt.merit() - next.merit()
			doubt := pt.doubt(length)
			if err != nil || !(gain > st.gain/10-doubt) {
				if radius = length / 3; radius < 1e-7 {
					return giveUp(pt, errInfeasible)
				}
				continue
			}
			if gain > 0.6*st.gain-doubt {
				radius = min(max(radius, 2.5*length), maxRadius)
			}
			next.converged = math.Abs(pt.excess) < 1e-4 && (st.gain < settled || !st.damped && st.gain < 1e3*settled && length < 3e-3)
			pt = next
			break
		}
		if pt.converged {
			break
		}
	}
	return s.restore(pt, noise)
}

// doubt bounds the error of the merit, for comparison with a point at the given distance.
func (pt point) doubt(distance float64) float64 {
	return noise + math.Abs(pt.price*pt.excess)*(math.Abs(pt.excess)+distance)
}

// giveUp ends a descent that cannot go on at the best point it has reached.
func giveUp(pt point, err error) (point, error) {
	if hopeless(err) {
		return pt, nil
	}
	return pt, err
}

// take makes a step, and removes as much of the excess as judging it requires.
func (s *solver) take(pt point, st step, length float64) (point, error) {
	pt = pt.scaled(-pt.excess / pt.response)
	floats.Add(pt.levels, st.move[1:])
	pt.odds += st.move[0]
	if pt.odds > s.maxOdds-1e-12 {
		pt.odds = s.maxOdds
	}
	tolerance := 0.1 * st.gain / math.Abs(pt.price) / max(length, 1e-3)
	return s.restore(pt, max(noise, min(tolerance, 0.05, length)))
}

// silence tries the design without a weak round whose model, as a function of
// the power itself, falls all the way to 0. In logarithms it would never arrive.
func (s *solver) silence(pt point, q quadratic) (point, bool, error) {
	if len(pt.levels) == 1 {
		return pt, false, nil
	}
	weak := math.Log(0.05 * pt.averagePower() / float64(len(pt.levels)))
	for k, level := range pt.levels {
		if g := q.gradient[k+1]; level > weak || q.hessian.Row(k + 1)[k+1] > 2*g || g < 0 {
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
