package exact

import "math"

// fadeGrid is a quadrature rule for the power t of the common fade, whose
// density e^(−t) is part of the weights. Its panels are in ascending order.
type fadeGrid []fadeNode

type fadeNode struct {
	power, weight float64
	// alive counts the leading rounds whose outage this node adds to.
	alive int
}

// maxPanels caps a grid. No link within the documented domain comes near it.
const maxPanels = 400

func (g *fadeGrid) add(t, weight float64, alive int) {
	*g = append(*g, fadeNode{power: t, weight: weight * math.Exp(-t), alive: alive})
}

// aliveAt returns how many leading rounds can all have an SNR below x once the
// common fade has amplitude u, without fades that lie in the neglected tail.
func (k Link) aliveAt(u, x float64) int {
	surprise := u * u
	for l, r := range k.Rounds {
		if gap := u*math.Sqrt(r.Shared) - math.Sqrt(x/r.SNR); gap > 0 {
			surprise += gap * gap / r.Own
		}
		if surprise > tail {
			return l
		}
	}
	return len(k.Rounds)
}
