package exact

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"harqlab/model/internal/dense"
	"harqlab/model/internal/fading"
	"harqlab/model/internal/outage"
)

// Method is the [outage.Method] of this package.
type Method struct{}

const (
	maxRounds = 32
	promise   = 1e-8
	// floor is the smallest outage whose terms cannot underflow.
	floor = 1e-280
)

// MaxRounds implements [outage.Method].
func (Method) MaxRounds(p outage.Packet) int {
	if _, paper := p.Channel.Correlation.(fading.Paper); !paper || p.Channel.Law != fading.Rayleigh || p.Blocklength != 0 {
		return 0
	}
	if slices.ContainsFunc(p.Rounds, func(r outage.Round) bool { return r.Length != 1 }) {
		return 0
	}
	return maxRounds
}

var combinings = [...]Combining{outage.Selection: Selection, outage.Chase: Chase, outage.Incremental: Incremental}

func newLink(p outage.Packet) Link {
	link := Link{Combining: combinings[p.Combining], Nats: p.Nats, Rounds: make([]Round, len(p.Rounds))}
	for k, r := range p.Rounds {
		split := p.Channel.Correlation.(fading.Paper).Round(r.Slot)
		link.Rounds[k] = Round{SNR: r.SNR, Shared: split.Shared, Own: split.Own}
	}
	return link
}

// Checked implements [outage.Method].
func (Method) Checked(ctx context.Context, p outage.Packet) (result outage.Result, err error) {
	e := NewEvaluator()
	defer e.Close()
	result = outage.Result{Rounds: make([]float64, len(p.Rounds)), Promise: promise}
	result.Error, err = e.Checked(ctx, newLink(p), promise/4, floor, result.Rounds)
	return result, inRange(result.Rounds, err)
}

// Estimate implements [outage.Method].
func (Method) Estimate(ctx context.Context, p outage.Packet) ([]float64, error) {
	e := NewEvaluator()
	defer e.Close()
	rounds := make([]float64, len(p.Rounds))
	err := e.Outage(ctx, newLink(p), 0, rounds)
	return rounds, inRange(rounds, err)
}

func inRange(rounds []float64, err error) error {
	if errors.Is(err, ErrRange) || slices.ContainsFunc(rounds, math.IsNaN) {
		return fmt.Errorf("%w: %w", outage.ErrNoValue, ErrRange)
	}
	return err
}

// Derivatives implements [outage.Method].
func (Method) Derivatives(ctx context.Context, p outage.Packet, byLengths bool, weights [][]float64) (d outage.Derivatives, err error) {
	link := newLink(p)
	if byLengths || link.Static() {
		return d, errors.ErrUnsupported
	}
	e := NewEvaluator()
	defer e.Close()
	if err := e.Outage(ctx, link, 0, make([]float64, len(p.Rounds))); err != nil {
		return d, err
	}
	for i := range max(1, len(weights)) {
		w := make([]float64, len(p.Rounds))
		if i < len(weights) {
			w = weights[i]
		}
		x, err := e.Expand(ctx, link, w)
		if err != nil {
			return d, err
		}
		d.Gradient = rows(x.Jacobian)
		if i < len(weights) {
			hessian := rows(x.Weighted)
			for v := range hessian {
				for u := range v {
					hessian[u][v] = hessian[v][u]
				}
			}
			d.Hessians = append(d.Hessians, hessian)
		}
	}
	return d, nil
}

func rows(m dense.Matrix) [][]float64 {
	all := make([][]float64, m.Rows)
	for i := range all {
		all[i] = m.Row(i)
	}
	return all
}
