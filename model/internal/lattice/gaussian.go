package lattice

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"harqlab/model/internal/fading"
	"harqlab/model/internal/outage"
)

// maxRounds is the most rounds for which the rule reaches its accuracy.
const maxRounds = 8

type (
	// vector has a number for each round.
	vector [maxRounds]float64
	// triangle is a lower triangular matrix, with a row for each round.
	triangle [maxRounds]vector
)

// gaussian is a channel written as independent real Gaussian processes. Round l
// sees the vector h_l = Σ_j factor[l][j]·v_j, with one entry for each process.
// The innovations v_j are independent and standard normal, but that their first
// entry has the mean sight[j]. The round's SNR is gain[l]·|h_l|².
type gaussian struct {
	// processes is D: 2·m·antennas, as a complex gain has two real parts.
	processes int
	rician    bool
	factor    triangle
	sight     vector
	gain      vector
}

// realProcesses returns D and the Rician factor of a law, or 0 if the law is not
// a sum of squared Gaussian processes.
func realProcesses(law fading.Law) (processes int, k float64) {
	switch law := law.(type) {
	case fading.Gamma:
		if halves := 2 * law.Shape; halves == math.Trunc(halves) {
			return int(halves), 0
		}
	case fading.Rice:
		return 2 * law.Antennas, law.K
	}
	return 0, 0
}

func newGaussian(p outage.Packet) (*gaussian, error) {
	processes, k := realProcesses(p.Channel.Law)
	g := &gaussian{processes: processes, rician: k > 0}
	slots := p.Rounds[len(p.Rounds)-1].Slot + 1
	factor := fading.Factor(p.Channel.Correlation, slots)

	// The last row is the whitened line of sight, which turns with the others.
	rows := make([][]float64, len(p.Rounds)+1)
	for l := range rows {
		rows[l] = make([]float64, slots)
	}
	sight := rows[len(p.Rounds)]
	if g.rician {
		for j, innovation := range fading.Innovations(p.Channel.Correlation, slots) {
			sight[j] = innovation.Sight
		}
	}
	for l, r := range p.Rounds {
		copy(rows[l], factor[r.Slot])
		const rounding = 1e-6
		if g.rician && math.Abs(floats.Dot(rows[l], sight)-1) > rounding {
			return nil, fmt.Errorf("%w: the line of sight is no possible path of the scattered part of %v", outage.ErrNoValue, p.Channel)
		}
	}
	for l, r := range p.Rounds {
		endAtDiagonal(rows, l) // merges the innovations of silent slots into the round's
		copy(g.factor[l][:l+1], rows[l])
		g.sight[l] = sight[l] * math.Sqrt(k*float64(processes))
		g.gain[l] = r.SNR / (float64(processes) * (1 + k))
	}
	return g, nil
}

// endAtDiagonal rotates the columns from l on, until row l has only zeros
// beyond column l. The rows before it must end at the diagonal already.
func endAtDiagonal(rows [][]float64, l int) {
	row := rows[l]
	for j := l + 1; j < len(row); j++ {
		if row[j] == 0 {
			continue
		}
		norm := math.Hypot(row[l], row[j])
		cos, sin := row[l]/norm, row[j]/norm
		for _, r := range rows[l:] {
			r[l], r[j] = cos*r[l]+sin*r[j], cos*r[j]-sin*r[l]
		}
	}
	if row[l] < 0 {
		for _, r := range rows[l:] {
			r[l] = -r[l]
		}
	}
}

// pivoted returns the first rounds in another order, and where each came from.
// The next is always the round whose variance, given those before it, is the
// largest for its weight.
func (g *gaussian) pivoted(weight *vector, rounds int) (moved gaussian, order []int) {
	// seniority favours early rounds a little, so that equal powers are no tie.
	const seniority = 0.0137
	moved = *g
	var rows [][]float64
	for l := range rounds {
		rows, order = append(rows, slices.Clone(g.factor[l][:rounds])), append(order, l)
	}
	rows = append(rows, moved.sight[:rounds])
	for l := range rounds {
		score := func(k int) float64 {
			return weight[order[k]] * (1 - seniority*float64(order[k])) * floats.Dot(rows[k][l:], rows[k][l:])
		}
		for k := l + 1; k < rounds; k++ {
			if score(k) > score(l) {
				rows[l], rows[k], order[l], order[k] = rows[k], rows[l], order[k], order[l]
			}
		}
		endAtDiagonal(rows, l)
		copy(moved.factor[l][:l+1], rows[l])
		moved.gain[l] = g.gain[order[l]]
	}
	return moved, order
}
