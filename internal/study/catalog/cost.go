package catalog

import (
	"cmp"
	"time"

	"harqlab/model"
)

// The costs are round figures from the benchmarks of each model on one core.
// They serve only to tell a run of seconds from one of hours or months.

func asymptoticCost(j Job) time.Duration { return times(j.Problem.Rounds, time.Microsecond/5) }

func exactCost(j Job) time.Duration {
	perRound := 2 * time.Microsecond
	if j.Problem.Scheme == model.IR {
		perRound = 60 * time.Microsecond
	}
	return times(j.Problem.Rounds, perRound)
}

func monteCarloCost(j Job) time.Duration {
	const usualSamples = 100_000
	rounds := j.Problem.Rounds
	return times(cmp.Or(j.Samples, usualSamples)*rounds*(rounds+1), 25*time.Nanosecond)
}

func times(n int, each time.Duration) time.Duration { return time.Duration(n) * each }
