package model

import (
	"context"
	"math"

	"harqlab/model/internal/outage"
)

// Derivatives implements [Differentiable].
func (Exact) Derivatives(ctx context.Context, s Scheme, c Channel, d Design, weights [][]float64) (Derivatives, error) {
	method, packet, err := exactMethod(s, c, d)
	if err != nil {
		return Derivatives{}, err
	}
	byLengths, silent := d.Lengths != nil, len(packet.Rounds) < len(d.Powers)
	if d.silenceCounts(packet) && (byLengths || silent) {
		weights = nil // the logarithmic term then enters the gradient alone
	} else if !silent {
		all, err := method.Derivatives(ctx, packet, byLengths, weights)
		return Derivatives(all), err
	}
	size := 1 + len(d.Powers) + len(d.Lengths)
	all := Derivatives{Gradient: zeros(len(d.Powers), size)}
	if len(packet.Rounds) == 0 {
		return all, nil
	}
	sent, err := method.Derivatives(ctx, packet, byLengths, d.sentWeights(packet, weights))
	if err != nil {
		return Derivatives{}, err
	}

	variables := d.variables(packet)
	for l, k := range d.lastSent {
		if d.Powers[l] == 0 && d.silenceCounts(packet) {
			part := d.heardBy(packet, l)
			heard, err := method.Derivatives(ctx, part, byLengths, nil)
			if err != nil {
				return Derivatives{}, err
			}
			scatter(all.Gradient[l], heard.Gradient[k], d.variables(part))
		} else {
			scatter(all.Gradient[l], sent.Gradient[k], variables)
		}
		if byLengths && d.silenceCounts(packet) {
			d.addCreditSlopes(all.Gradient[l], l)
		}
	}
	for _, rows := range sent.Hessians {
		hessian := zeros(size, size)
		for v, row := range rows {
			scatter(hessian[variables[v]], row, variables)
		}
		all.Hessians = append(all.Hessians, hessian)
	}
	return all, nil
}

// variables returns the design's number for each of the packet's variables.
func (d Design) variables(p outage.Packet) []int {
	numbers := make([]int, 1, 1+2*len(p.Rounds))
	for _, r := range p.Rounds {
		numbers = append(numbers, 1+r.Slot)
	}
	for k := 0; d.Lengths != nil && k < len(p.Rounds); k++ {
		numbers = append(numbers, 1+len(d.Powers)+p.Rounds[k].Slot)
	}
	return numbers
}

// sentWeights moves the weight of each silent round to the last round that was
// sent, whose outage it shares.
func (d Design) sentWeights(p outage.Packet, weights [][]float64) [][]float64 {
	sent := zeros(len(weights), len(p.Rounds))
	for l, k := range d.lastSent {
		for i := range weights {
			sent[i][k] += weights[i][l]
		}
	}
	return sent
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

// scatter copies each value to its place in out.
func scatter(out, values []float64, places []int) {
	for i, value := range values {
		out[places[i]] = value
	}
}

func zeros(rows, columns int) [][]float64 {
	matrix, data := make([][]float64, rows), make([]float64, rows*columns)
	for i := range matrix {
		matrix[i] = data[i*columns : (i+1)*columns]
	}
	return matrix
}
