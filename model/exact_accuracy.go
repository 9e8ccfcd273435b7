package model

import (
	"slices"
	"strconv"
	"strings"

	"harqlab/model/internal/outage"
)

const (
	// exactFloor is the smallest outage whose terms cannot underflow.
	exactFloor = 1e-280
	// finestPromise is the least relative error that any method promises.
	finestPromise = 1e-8
	// errorMargin is how many times its estimated error 1 − p must be, to count
	// as known. A larger margin gives up more small goodputs; a smaller one lets
	// noise through, as TestAssess would notice.
	errorMargin = 4
	// widestRounding is the largest 1 − p that is ever given up. A method's error
	// is that of its worst round, and may say little about an outage near 1.
	widestRounding = 0.1
	// fewDigits is the multiple of its estimated error below which 1 − p has
	// fewer than two digits.
	fewDigits = 100

	warnExactUnderflow = "the exact outage of a round is below 1e-280, where it loses digits or becomes 0"
	warnNoSuccess      = "the outage is 1 to within the accuracy of the exact model, so goodput and the efficiencies are given as 0"
	warnNearOne        = "the outage is so near 1 that goodput and the efficiencies may have fewer than two correct digits"
	warnLogTerm        = "log_term is as large as the rate, so the normal approximation decodes even at an SNR of 0; it does not hold for so few bits"
)

// assess turns a method's result for all rounds into an [Outage] with warnings.
//
// A method's error is relative to the outage p. Near 1 it is thus an absolute
// error of 1 − p, and a goodput computed from that would stop falling with the
// power. So a chance of success that the error could explain is given as 0.
func assess(p outage.Packet, r outage.Result) Outage {
	out := Outage{Rounds: r.Rounds, Error: r.Error}
	if len(p.Rounds) == 0 {
		return out
	}
	warnIf := func(condition bool, text string) {
		if condition {
			out.Warnings = append(out.Warnings, text)
		}
	}
	if !(r.Error <= r.Promise) {
		promise := strings.Replace(strconv.FormatFloat(r.Promise, 'e', -1, 64), "e-0", "e-", 1)
		out.Warnings = append(out.Warnings, "the exact outage could not be confirmed to a relative error of "+promise)
	}

	success, noise := 1-r.Rounds[len(r.Rounds)-1], min(r.Error, r.Promise)
	unknown := max(r.Promise, min(errorMargin*r.Error, widestRounding))
	if success <= unknown {
		noise = unknown
	}
	out.Error = max(out.Error, roundToOne(out.Rounds, noise))

	warnIf(slices.Min(out.Rounds) < exactFloor, warnExactUnderflow)
	warnIf(success <= unknown, warnNoSuccess)
	warnIf(success > unknown && success < min(fewDigits*r.Error, widestRounding), warnNearOne)
	warnIf(p.Rounds[len(p.Rounds)-1].Credit >= p.Nats, warnLogTerm)
	return out
}

// roundToOne sets each outage that is within the distance of 1, or above it, to
// 1. It returns the most that it added.
func roundToOne(rounds []float64, distance float64) (added float64) {
	for l, p := range rounds {
		if 1-p <= distance {
			rounds[l], added = 1, max(added, 1-p)
		}
	}
	return added
}
