package model

import (
	"context"
	"math"
)

// Estimate implements [Differentiable].
func (Exact) Estimate(ctx context.Context, s Scheme, c Channel, d Design) (sent []float64, err error) {
	method, packet, err := exactMethod(s, c, d)
	if err == nil && len(packet.Rounds) > 0 {
		sent, err = method.Estimate(ctx, packet)
	}
	if err != nil {
		return nil, err
	}
	return d.withSilentRounds(sent), nil
}

// Derivatives implements [Differentiable].
func (Exact) Derivatives(ctx context.Context, s Scheme, c Channel, d Design, weights [][]float64) (Derivatives, error) {
	method, packet, err := exactMethod(s, c, d)
	if err != nil {
		return Derivatives{}, err
	}
	rounds, byLengths := len(d.Powers), d.Lengths != nil
	// variable maps each of the packet's variables to the design's.
	variable, size := make([]int, 1, 1+2*rounds), 1+rounds+len(d.Lengths)
	for _, r := range packet.Rounds {
		variable = append(variable, 1+r.Slot)
	}
	for k := 0; byLengths && k < len(packet.Rounds); k++ {
		variable = append(variable, 1+rounds+packet.Rounds[k].Slot)
	}
	all := Derivatives{Gradient: zeros(rounds, size)}
	if len(packet.Rounds) == 0 {
		return all, nil
	}

	// A silent round has the outage of the last round that was sent.
	sentWeights := zeros(len(weights), len(packet.Rounds))
	d.eachRound(func(l, k int) {
		for i := range weights {
			sentWeights[i][k] += weights[i][l]
		}
	})
	sent, err := method.Derivatives(ctx, packet, byLengths, sentWeights)
	if err != nil {
		return Derivatives{}, err
	}
	d.eachRound(func(l, k int) {
		for v, slope := range sent.Gradient[k] {
			all.Gradient[l][variable[v]] = slope
		}
		if byLengths && d.LogTerm {
			d.addCreditSlopes(all.Gradient[l], packet.Rounds[k].Slot)
		}
	})
	for i := 0; i < len(sent.Hessians) && !(byLengths && d.LogTerm); i++ {
		hessian := zeros(size, size)
		for v, row := range sent.Hessians[i] {
			for w, entry := range row {
				hessian[variable[v]][variable[w]] = entry
			}
		}
		all.Hessians = append(all.Hessians, hessian)
	}
	return all, nil
}

// eachRound visits each round l from the first that is sent, with the number k
// of the last one sent so far. Both count from 0.
func (d Design) eachRound(visit func(l, k int)) {
	k := -1
	for l, power := range d.Powers {
		if power > 0 {
			k++
		}
		if k >= 0 {
			visit(l, k)
		}
	}
}

// addCreditSlopes adds to a gradient what the lengths up to round l change
// through the logarithmic term, which acts as a lower rate does.
func (d Design) addCreditSlopes(gradient []float64, l int) {
	var total float64
	for _, b := range d.Lengths[:l+1] {
		total += b
	}
	byCredit := -gradient[0] / (d.Rate * math.Ln2)
	for k, b := range d.Lengths[:l+1] {
		gradient[1+len(d.Powers)+k] += byCredit * b / total / (2 * d.Blocklength)
	}
}

func zeros(rows, columns int) [][]float64 {
	matrix, data := make([][]float64, rows), make([]float64, rows*columns)
	for i := range matrix {
		matrix[i] = data[i*columns : (i+1)*columns]
	}
	return matrix
}
