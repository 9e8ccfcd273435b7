package boundary

import "math/bits"

// An Arm adds to need where some versions dominate. If those cannot decode alone,
// however strong, then success turns on which other version gives the little that
// is left, and need changes faster than any polynomial follows.
//
// With S for the sum of the dominant shares, each other version u adds
//
//	(a_u·S⁴ + b_u·S¹²)·s_u/(1 − S).
type Arm struct {
	// Dominant is a bit mask of versions.
	Dominant int
	// Others holds a_u and b_u.
	Others [Versions][2]float64
}

// addArms gives the surface an arm for each single version, and for each larger
// set that is hopeless.
func (s *Surface) addArms() {
	for mask := 1; mask < s.allVersions(); mask++ {
		if s.Hopeless[mask] || bits.OnesCount(uint(mask)) == 1 {
			s.Arms = append(s.Arms, Arm{Dominant: mask})
		}
	}
}

// allVersions returns the bit mask of the versions that some round sends.
func (s *Surface) allVersions() (mask int) {
	for _, v := range s.Slots {
		mask |= 1 << v
	}
	return mask
}

// factors returns S⁴ and S¹², each over 1 − S.
func (a *Arm) factors(shares *byVersion) [2]float64 {
	var dominant float64
	for v, share := range shares {
		dominant += share * float64(a.Dominant>>v&1)
	}
	fourth := square(square(dominant))
	wide := fourth / (1 - dominant + armRounding)
	return [2]float64{wide, wide * fourth * fourth}
}

func (a *Arm) need(shares *byVersion) (sum float64) {
	f := a.factors(shares)
	for u, k := range &a.Others {
		sum += shares[u] * (k[0]*f[0] + k[1]*f[1])
	}
	return sum
}

// terms returns the arm's basis functions, for the versions in a bit mask.
func (a *Arm) terms(versions int) (terms []term) {
	for u := range Versions {
		for k := 0; versions&^a.Dominant>>u&1 != 0 && k < len(a.Others[u]); k++ {
			terms = append(terms, term{&a.Others[u][k], 1, func(shares, _ *byVersion) float64 { return shares[u] * a.factors(shares)[k] }, false})
		}
	}
	return terms
}
