package catalog

import (
	"cmp"
	"context"
	"fmt"
	"strings"
	"time"

	"harqlab/model"
)

// Link is the format of a bit-level link of any standard.
type Link struct {
	// TBS is the payload, and CodedBits one transmission. Qm is the bits in a symbol.
	TBS, Qm, CodedBits int
	RV                 []int
	Iterations         int
	// TargetRate is the code rate that an MCS table names, or 0.
	TargetRate float64
}

// Standard is a family of bit-level links. A new one is a row in [Standards].
type Standard struct {
	// Name is for messages. In lower case it is the name of the calibrated model.
	Name string
	// Default gives the size, the modulation and the iterations that a user leaves out.
	Default Link
	// Schedule returns the size and modulation of an MCS on so many resource blocks.
	Schedule func(table, mcs, prbs int) (Link, error)
	// BitCost is roughly the CPU time of one iteration over one bit of the payload.
	BitCost float64 // in nanoseconds
	Driver
}

// Model returns the name of the standard's calibrated model.
func (s *Standard) Model() string { return strings.ToLower(s.Name) }

// linkModels holds two models for each standard.
var linkModels = func() (models []*Model) {
	for _, s := range Standards {
		models = append(models, s.calibratedModel(), s.directModel())
	}
	return models
}()

func (s *Standard) checker(Job) model.Checker { return s.direct(Job{}) }

func (s *Standard) calibratedModel() *Model {
	return &Model{
		Name: s.Model(), Label: s.Name + " link", ScoredBy: "on the " + s.Name + " link", Standard: s,
		Checker: s.checker,
		New: func(ctx context.Context, j Job, cache Cache) (model.OutageModel, error) {
			c := s.calibration(j)
			c.Key, c.Subject = fmt.Sprintf("%s seed=%d", c.Key, j.Seed), fmt.Sprintf("the %s link for %s", s.Name, j.Problem.Scheme)
			c.Cost = calibrationCost(j)
			return cache(ctx, c)
		},
		Cost: func(j Job) time.Duration {
			each, c := 400*time.Microsecond, j.Problem.Channel
			switch {
			case c.RicianK > 0:
				each *= 20
			case c.Process != "" && c.Process != model.Paper || c.NakagamiM != 0 && c.NakagamiM != 1 || c.Antennas > 1:
				each *= 5
			}
			return times(j.Problem.Rounds, each)
		},
	}
}

// calibrationCost is flat for short blocks, which get more trials, and grows
// with the size beyond that. IR has a surface to learn, and not just a curve.
func calibrationCost(j Job) time.Duration {
	const flatBits, surface = 25_000, 5
	cost := times(max(j.Link.TBS, flatBits), 750*time.Millisecond/flatBits)
	if j.Problem.Scheme == model.IR {
		cost *= surface
	}
	return cost
}

func (s *Standard) directModel() *Model {
	return &Model{
		Name: s.Model() + "-direct", Label: s.Name + ", simulated", ScoredBy: "by " + s.Name + " simulation", Standard: s, Simulated: true,
		Checker: s.checker,
		New:     func(_ context.Context, j Job, _ Cache) (model.OutageModel, error) { return s.direct(j), nil },
		Cost: func(j Job) time.Duration {
			const usualSamples = 10_000
			block := time.Duration(s.BitCost * float64(j.Link.TBS*j.Link.Iterations))
			return times(cmp.Or(j.Samples, usualSamples), times(j.Problem.Rounds, block))
		},
	}
}
