package model

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"harqlab/model/internal/exact"
)

// Exact is the outage of the model itself, with no approximation of high SNR,
// for 1 to 32 rounds. It computes every value at two resolutions, and warns if
// it cannot confirm a relative error below 1e-8. It has no value only far
// outside any physical range, such as at an SNR of 1500 dB.
type Exact struct{}

const (
	maxExactRounds = 32
	exactTolerance = 1e-8
	// exactFloor is the smallest outage whose terms cannot underflow.
	exactFloor = 1e-280
	// leastSuccess is the smallest 1 − p that an absolute error of 1e-10 leaves
	// with five digits.
	leastSuccess = 1e-5

	warnInexact        = "the exact outage could not be confirmed to a relative error of 1e-8"
	warnExactUnderflow = "the exact outage of a round is below 1e-280, where it loses digits or becomes 0"
	warnNearOne        = "the outage is within 1e-5 of 1, so goodput and the efficiencies are near 0 and may have few correct digits"
)

// Outage implements [OutageModel].
func (Exact) Outage(ctx context.Context, s Scheme, c Channel, d Design) (Outage, error) {
	link, err := exactLink(s, c, d)
	if err != nil {
		return Outage{}, err
	}
	heard, uncertainty, err := checkedOutage(ctx, link)
	if err != nil {
		return Outage{}, err
	}
	out := Outage{Rounds: make([]float64, len(d.Powers))}
	last := 1.0
	for l, power := range d.Powers {
		if power > 0 {
			last, heard = heard[0], heard[1:]
		}
		out.Rounds[l] = last
	}
	if !(uncertainty <= exactTolerance) {
		out.Warnings = append(out.Warnings, warnInexact)
	}
	if last < exactFloor {
		out.Warnings = append(out.Warnings, warnExactUnderflow)
	}
	if 1-last < leastSuccess && len(link.Rounds) > 0 {
		out.Warnings = append(out.Warnings, warnNearOne)
	}
	return out, nil
}

// checkedOutage returns the outage of the rounds that are not silent, and a
// bound on its relative error.
func checkedOutage(ctx context.Context, link exact.Link) (p []float64, uncertainty float64, err error) {
	if len(link.Rounds) == 0 {
		return nil, 0, nil
	}
	e := exact.NewEvaluator()
	defer e.Close()
	p = make([]float64, len(link.Rounds))
	uncertainty, err = e.Checked(ctx, link, exactTolerance/4, exactFloor, p)
	if errors.Is(err, exact.ErrRange) || slices.ContainsFunc(p, math.IsNaN) {
		err = fmt.Errorf("%w: %w", ErrNoValue, exact.ErrRange)
	}
	return p, uncertainty, err
}

// exactLink checks the input and leaves out the silent rounds.
func exactLink(s Scheme, c Channel, d Design) (exact.Link, error) {
	if err := Validate(s, c, d); err != nil {
		return exact.Link{}, err
	}
	if len(d.Powers) > maxExactRounds {
		return exact.Link{}, fmt.Errorf("%d rounds: the exact model takes up to %d", len(d.Powers), maxExactRounds)
	}
	link := exact.Link{Combining: exact.Combining(s), Nats: d.Rate * math.Ln2, Rounds: make([]exact.Round, 0, len(d.Powers))}
	for l, power := range d.Powers {
		if power > 0 {
			link.Rounds = append(link.Rounds, exact.NewRound(power*c.Gain(l), c.Rho, float64(l)+float64(c.Delay)))
		}
	}
	return link, nil
}
