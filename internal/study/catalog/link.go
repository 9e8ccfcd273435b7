package catalog

import (
	"cmp"
	"context"
	"fmt"
	"time"

	"harqlab/model"
	"harqlab/model/lte"
)

// The names of the models that run a link.
const (
	LTE       = "lte"
	LTEDirect = "lte-direct"
)

// Standard is a family of bit-level links.
type Standard struct{ Name string }

// Link is the format of a bit-level link.
type Link = lte.Config

var standardLTE = &Standard{Name: "LTE"}

type linkChecker struct{}

func (linkChecker) Check(_ model.Scheme, _ model.Channel, d model.Design) error {
	if len(d.Powers) > lte.MaxRounds {
		return fmt.Errorf("rounds is %d, but the LTE link takes up to %d", len(d.Powers), lte.MaxRounds)
	}
	return nil
}

var linkModels = []*Model{{
	Name: LTE, Label: "LTE link", ScoredBy: "on the LTE link", Standard: standardLTE,
	Checker: func(Job) model.Checker { return linkChecker{} },
	New: func(ctx context.Context, j Job, cache Cache) (model.OutageModel, error) {
		p := j.Problem
		return cache(ctx, Calibration{
			Key:     fmt.Sprintf("%s seed=%d", lte.CalibrationKey(j.Link, p.Scheme, p.Rounds), j.Seed),
			Subject: "the LTE link for " + p.Scheme.String(),
			Blank:   new(lte.Model),
			Run: func(ctx context.Context) (Calibrated, error) {
				return lte.Calibrate(ctx, j.Link, p.Scheme, p.Rounds, j.Seed)
			},
		})
	},
	Cost: func(j Job) time.Duration { return times(j.Problem.Rounds, 400*time.Microsecond) },
}, {
	Name: LTEDirect, Label: "LTE, simulated", ScoredBy: "by LTE simulation", Standard: standardLTE, Simulated: true,
	Checker: func(Job) model.Checker { return linkChecker{} },
	New: func(_ context.Context, j Job, _ Cache) (model.OutageModel, error) {
		return lte.Direct{Config: j.Link, Samples: j.Samples, Seed: j.Seed}, nil
	},
	Cost: func(j Job) time.Duration {
		return times(cmp.Or(j.Samples, 10_000), times(j.Problem.Rounds*j.Link.TBS, 8*time.Nanosecond))
	},
}}
