package catalog

import (
	"context"
	"errors"

	"harqlab/model"
	"harqlab/model/lte"
	"harqlab/model/nr"
)

// Standards lists them all. The first is the default.
var Standards = []*Standard{{
	Name:    "LTE",
	Default: Link{TBS: 12960, Qm: 4, CodedBits: 25920, Iterations: 6},
	Schedule: func(table, mcs, prbs int) (Link, error) {
		if table != 1 {
			return Link{}, errors.New("mcs_table must be 1 on the LTE link, which has one table")
		}
		c, err := lte.Schedule(mcs, prbs)
		return Link{TBS: c.TBS, Qm: int(c.Modulation), CodedBits: c.CodedBits}, err
	},
	BitCost: 1.3,
	Driver: driver[lte.Config, *lte.Model]{
		config: lteConfig,
		encode: lte.Encode, blockErrors: lte.BlockErrors, warnings: lte.Warnings, key: lte.CalibrationKey, calibrate: lte.Calibrate,
		blank: func() *lte.Model { return new(lte.Model) },
		simulation: func(c lte.Config, samples int, seed uint64) checked {
			return lte.Direct{Config: c, Samples: samples, Seed: seed}
		},
	},
}, {
	Name:    "NR",
	Default: Link{TBS: 13064, Qm: 4, CodedBits: 26128, Iterations: 20},
	Schedule: func(table, mcs, prbs int) (Link, error) {
		c, err := nr.Schedule(table, mcs, prbs)
		return Link{TBS: c.TBS, Qm: int(c.Modulation), CodedBits: c.CodedBits, TargetRate: c.TargetRate}, err
	},
	BitCost: 0.6,
	Driver: driver[nr.Config, *nr.Model]{
		config: func(l Link) nr.Config {
			return nr.Config{TBS: l.TBS, Modulation: nr.Modulation(l.Qm), CodedBits: l.CodedBits, TargetRate: l.TargetRate, RV: l.RV, Iterations: l.Iterations}
		},
		encode: nr.Encode, blockErrors: nr.BlockErrors, warnings: nr.Warnings, key: nr.CalibrationKey, calibrate: nr.Calibrate,
		blank: func() *nr.Model { return new(nr.Model) },
		simulation: func(c nr.Config, samples int, seed uint64) checked {
			return nr.Direct{Config: c, Samples: samples, Seed: seed}
		},
	},
}}

func lteConfig(l Link) lte.Config {
	return lte.Config{TBS: l.TBS, Modulation: lte.Modulation(l.Qm), CodedBits: l.CodedBits, RV: l.RV, Iterations: l.Iterations}
}

// Calibrator returns the outage model of an LTE link. [lte.Calibrate] is one. Programs
// reach this type through a loaded plan, so it keeps its form.
type Calibrator func(ctx context.Context, link lte.Config, scheme model.Scheme, rounds int, seed uint64) (*lte.Model, error)

// Cache returns a [Cache] that asks the calibrator for the job's LTE link, and runs
// any other calibration afresh. A nil calibrator runs them all afresh.
func (calibrate Calibrator) Cache(j Job) Cache {
	return func(ctx context.Context, c Calibration) (Calibrated, error) {
		if _, isLTE := c.Blank.(*lte.Model); isLTE && calibrate != nil {
			return calibrate(ctx, lteConfig(j.Link), j.Problem.Scheme, j.Problem.Rounds, j.Seed)
		}
		return c.Run(ctx)
	}
}
