// Package catalog lists the outage models that a spec can name, and what each
// can do. A new model is a type that implements [model.OutageModel], and a row
// in [Models].
package catalog

import (
	"context"
	"encoding"
	"slices"
	"time"

	"harqlab/model"
	"harqlab/model/montecarlo"
)

// The names of the models that need no link.
const (
	Asymptotic = "asymptotic"
	Exact      = "exact"
	MonteCarlo = "monte-carlo"
)

// Model is one value of the parameters model and score.
type Model struct {
	// Name is the word in a spec, and Aliases are others in common use.
	Name    string
	Aliases []string
	// Label is the text for a legend, and ScoredBy completes "scored ...".
	Label, ScoredBy string
	// Simulated marks a model that draws samples. Its outage comes with a
	// confidence interval, and is too noisy to choose a design by.
	Simulated bool
	// Standard is that of the link which the model runs, or nil for an ideal code.
	Standard *Standard

	// Checker returns, at no cost, what says whether the model takes a design.
	Checker func(Job) model.Checker
	// New returns the model. Any costly preparation goes through the cache.
	New func(ctx context.Context, j Job, cache Cache) (model.OutageModel, error)
	// Cost returns roughly the CPU time of one outage.
	Cost func(Job) time.Duration
}

// Job is what a model is built for.
type Job struct {
	Problem model.Problem
	// Link is the zero Link unless a model has a Standard.
	Link Link
	// Samples is 0 if the simulation is to choose.
	Samples int
	Seed    uint64
}

// Models lists every outage model.
var Models = slices.Concat([]*Model{
	ready(Model{
		Name: Asymptotic, Aliases: []string{"closed form"}, Label: "asymptotic", ScoredBy: "asymptotically", Cost: asymptoticCost,
	}, func(Job) checked { return model.Asymptotic{} }),
	ready(Model{
		Name: Exact, Label: "exact", ScoredBy: "exactly", Cost: exactCost,
	}, func(Job) checked { return model.Exact{} }),
	ready(Model{
		Name: MonteCarlo, Aliases: []string{"mc"}, Label: "Monte Carlo", ScoredBy: "by Monte Carlo", Simulated: true, Cost: monteCarloCost,
	}, func(j Job) checked { return montecarlo.Model{Samples: j.Samples, Seed: j.Seed} }),
}, linkModels)

// Named returns the model of that name, or nil.
func Named(name string) *Model {
	for _, m := range Models {
		if m.Name == name {
			return m
		}
	}
	return nil
}

type checked interface {
	model.OutageModel
	model.Checker
}

// ready completes the row of a model that needs no preparation.
func ready(row Model, build func(Job) checked) *Model {
	row.Checker = func(j Job) model.Checker { return build(j) }
	row.New = func(_ context.Context, j Job, _ Cache) (model.OutageModel, error) { return build(j), nil }
	return &row
}

// Calibrated is an outage model that is costly to make, and can be stored.
type Calibrated interface {
	model.OutageModel
	encoding.BinaryMarshaler
	encoding.BinaryUnmarshaler
}

// Calibration is the way to one [Calibrated] model.
type Calibration struct {
	// Key is equal for two calibrations exactly if they give the same model.
	Key string
	// Subject completes "calibrating ...".
	Subject string
	// Cost is roughly the CPU time of Run.
	Cost time.Duration
	// Blank is a model to unmarshal into.
	Blank Calibrated
	Run   func(context.Context) (Calibrated, error)
}

// Cache returns the result of a calibration, running it only if it must.
type Cache func(context.Context, Calibration) (Calibrated, error)
