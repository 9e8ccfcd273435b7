package boundary

// A Constellation holds the SNRs, linear, that shape the information in a
// coded bit.
type Constellation struct {
	// Half is c, where a bit carries about half a bit.
	Half float64
	// Knee is k, beyond which the information soon saturates.
	Knee float64
	// Lift and LiftEnd are b and d. A large constellation carries 1 + b times as
	// much below the SNR d, where only its best bits count. Both may be 0.
	Lift, LiftEnd float64 `json:",omitempty"`
}

type byVersion = [Versions]float64

// A ray is the SNRs of the rounds, up to a common factor.
type ray struct {
	snr           byVersion // γ_v/c
	split         byVersion // q_v
	knee          float64   // c/k
	lift, liftEnd float64   // b and c/d
}

func (s *Surface) ray(snr []float64) (r ray) {
	r.knee, r.lift, r.liftEnd = s.Half/s.Knee, s.Lift, s.Half/s.LiftEnd
	var pairs byVersion
	for i, x := range snr {
		v := s.Slots[i]
		x /= s.Half
		pairs[v] += 2 * x * r.snr[v]
		r.snr[v] += x
	}
	for v, p := range pairs {
		if p > 0 {
			r.split[v] = p / (r.snr[v] * r.snr[v])
		}
	}
	return r
}

// A point is where on a ray the SNRs lie, in the coordinates that need takes.
type point struct {
	shares byVersion // s_v
	split  byVersion // q_v
	total  float64   // X
}

// at returns the point at t times the ray.
func (r *ray) at(t float64) point {
	p := point{split: r.split}
	for v, u := range r.snr {
		if r.lift != 0 {
			u *= (1 + r.lift/(1+t*u*r.liftEnd)) * (1 + square(t*u*r.knee))
		} else {
			u *= 1 + square(t*u*r.knee)
		}
		p.shares[v] = u / (1 + t*u)
		p.total += p.shares[v]
	}
	scale := 1 / p.total
	for v := range p.shares {
		p.shares[v] *= scale
	}
	p.total *= t
	return p
}

func square(x float64) float64 { return x * x }
