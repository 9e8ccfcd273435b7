package sqp

// Project returns the x nearest to the given one, and near the iterate, at which
// to first order no c_i is above 0 and the active ones are 0. It takes the c_i at
// x from the caller, who may know them better than the problem does, or add a
// margin. It returns nil if there is no such point.
func (s *Solver) Project(x, constraints []float64) []float64 {
	q := &s.qp
	s.factorMetric()
	clear(q.gradient) // it will press the step against the active constraints
	for i, c := range constraints {
		q.room[i] = -c
		addScaled(q.gradient, -s.Multipliers[i], q.rows.Row(i))
	}
	// A variable leaves its bound only if there is no other way.
	for _, hold := range []bool{true, false} {
		for v, at := range x {
			q.lower[v], q.upper[v] = max(s.lower[v]-at, -1), min(s.upper[v]-at, 1)
			if onBound := q.lower[v] == 0 || q.upper[v] == 0; onBound && hold {
				q.lower[v], q.upper[v], q.gradient[v] = 0, 0, 0
			}
		}
		if q.solve() {
			return s.moved(x, q.step)
		}
	}
	return nil
}

// moved returns x + d, put exactly on any bound that it reaches.
func (s *Solver) moved(x, d []float64) []float64 {
	const rounding = 1e-11
	to := make([]float64, len(x))
	for v := range to {
		switch to[v] = x[v] + d[v]; {
		case to[v] > s.upper[v]-rounding && d[v] > -rounding/100:
			to[v] = s.upper[v]
		case to[v] < s.lower[v]+rounding:
			to[v] = s.lower[v]
		}
	}
	return to
}
