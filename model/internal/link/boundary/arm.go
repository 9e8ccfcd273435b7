package boundary

import (
	"math/bits"
	"slices"
)

// An Arm adds to need where some versions dominate. If those can hardly decode
// alone, then more of them helps little, and success turns on the information x_u
// of the other versions. No polynomial in the shares follows that.
//
// With S for the sum of the dominant shares, an arm adds S⁴ and S¹², each times
//
//	a·X + Σ_u (b_u·x_u + c_u·s_u/(1 − S)).
type Arm struct {
	// Dominant is a bit mask of versions.
	Dominant int
	// Weights holds a, the b_u and the c_u, for S⁴ and for S¹².
	Weights [2][armTerms]float64
}

const armTerms = 1 + 2*Versions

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

// basis returns S⁴ and S¹², and what they multiply.
func (a *Arm) basis(p *point) (windows [2]float64, values [armTerms]float64) {
	var dominant float64
	for v, share := range p.shares {
		dominant += share * float64(a.Dominant>>v&1)
	}
	values[0] = p.total
	scale := 1 / (1 - dominant + armRounding)
	for u, share := range p.shares {
		values[1+u], values[1+Versions+u] = share*p.total, share*scale
	}
	fourth := square(square(dominant))
	return [2]float64{fourth, fourth * fourth * fourth}, values
}

func (a *Arm) need(p *point) (sum float64) {
	windows, values := a.basis(p)
	for i, x := range values {
		sum += x * (windows[0]*a.Weights[0][i] + windows[1]*a.Weights[1][i])
	}
	return sum
}

// terms returns the arm's basis functions, for the versions in a bit mask.
func (a *Arm) terms(versions int) (terms []term) {
	for i := range armTerms {
		for k := 0; k < len(a.Weights) && (i == 0 || versions&^a.Dominant>>((i-1)%Versions)&1 != 0); k++ {
			terms = append(terms, term{&a.Weights[k][i], 1, func(p *point) float64 {
				windows, values := a.basis(p)
				return windows[k] * values[i]
			}, false})
		}
	}
	return terms
}

// HasHopeless reports whether some of the versions that are sent never decode alone.
func (s *Surface) HasHopeless() bool { return slices.Contains(s.Hopeless[1:s.allVersions()+1], true) }
