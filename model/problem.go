package model

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
)

// Objective is the metric that a [Problem] optimises.
type Objective int

const (
	// EnergyEfficiency is maximised. It is the paper's objective, and the zero value.
	EnergyEfficiency Objective = iota
	// SpectralEfficiency is maximised.
	SpectralEfficiency
	// LeastOutage minimises the outage after the last round.
	LeastOutage
	// LeastConsumedPower minimises what a packet consumes.
	LeastConsumedPower
)

// String returns the name of the metric in a spec, such as "energy_efficiency".
func (o Objective) String() string {
	switch o {
	case EnergyEfficiency:
		return "energy_efficiency"
	case SpectralEfficiency:
		return "spectral_efficiency"
	case LeastOutage:
		return "outage"
	case LeastConsumedPower:
		return "consumed_power"
	}
	return fmt.Sprintf("Objective(%d)", int(o))
}

// Optimised stands in [Problem.Powers] or [Problem.Lengths] for an entry that
// is left to be chosen.
const Optimised = -1

// Problem asks for the design with the best objective such that p_L ≤ ε,
// R·(1 − p_L) ≥ T₀ and every other limit holds. With the fields after Uniform
// left zero, it is the paper's problem.
type Problem struct {
	Scheme  Scheme
	Channel Channel
	// Rounds is L ≥ 1.
	Rounds int
	// MaxOutage is ε, above 0 and up to 1.
	MaxOutage float64
	// MinGoodput is T₀ in bit/s/Hz, or 0 for none. The paper's problem has no
	// optimum unless it or Rate is set.
	MinGoodput float64
	// Rate fixes R > T₀. Zero leaves the rate to be optimised.
	Rate float64
	// Uniform requires the same power in every round.
	Uniform bool

	// Objective is what the design is best at, and Radio what it costs to send.
	Objective Objective
	Radio     Radio
	// Powers holds each round's power, or [Optimised]. Nil optimises them all.
	Powers []float64
	// Lengths holds each round's length, or [Optimised]. Nil makes them all 1.
	// The first is the unit of the others, and cannot be optimised.
	Lengths []float64
	// Blocklength and LogTerm are those of the [Design].
	Blocklength float64
	LogTerm     bool
	// MaxPower limits each round's power, MaxAveragePower and MaxLongTermPower
	// those [Metrics], and MaxLength the sum of the lengths. Zero is no limit.
	MaxPower, MaxAveragePower, MaxLongTermPower, MaxLength float64
}

// Validate reports the first field that lies outside its domain. If it is plain
// from the problem's form that no design meets its limits, or that none is best,
// the error wraps [ErrNoValue] and says what to change. A search may still find
// that a valid problem has no solution.
func (p Problem) Validate() error {
	if err := p.Scheme.validate(); err != nil {
		return err
	}
	switch {
	case p.Rounds < 1:
		return fmt.Errorf("%d rounds: need at least one", p.Rounds)
	case !(p.MaxOutage > 0 && p.MaxOutage <= 1):
		return fmt.Errorf("maximum outage %g is not above 0 and up to 1", p.MaxOutage)
	case p.MinGoodput != 0 && !positive(p.MinGoodput):
		return fmt.Errorf("minimum goodput %g is not a finite number above 0", p.MinGoodput)
	case p.Rate != 0 && !(positive(p.Rate) && p.Rate > p.MinGoodput):
		return fmt.Errorf("rate %g is not a finite number above the minimum goodput %g", p.Rate, p.MinGoodput)
	case p.Powers != nil && len(p.Powers) != p.Rounds:
		return fmt.Errorf("%d powers for %d rounds", len(p.Powers), p.Rounds)
	case p.Objective < EnergyEfficiency || p.Objective > LeastConsumedPower:
		return fmt.Errorf("unknown objective %d", int(p.Objective))
	}
	form := p.Form()
	if err := cmp.Or(Validate(p.Scheme, p.Channel, form), p.validateChoices(), p.validateLimits(), p.Radio.validate()); err != nil {
		return err
	}
	return p.checkSolvable(form)
}

// validateChoices checks which powers and lengths are left to be chosen.
func (p Problem) validateChoices() error {
	switch {
	case p.Scheme != IR && slices.Contains(p.Lengths, Optimised):
		return errors.New("lengths can be optimised only for scheme ir")
	case len(p.Lengths) > 0 && p.Lengths[0] == Optimised:
		return errors.New("the first round's length cannot be optimised, since the other lengths and the rate are relative to it")
	case len(p.Powers) == 0:
		return nil
	case p.Uniform && slices.Min(p.Powers) != slices.Max(p.Powers):
		return errors.New("allocation is uniform, so the powers must be all optimised or all the same")
	case slices.Min(p.Powers) == 0 && slices.Max(p.Powers) == 0:
		return errors.New("powers: at least one round needs a power above 0")
	}
	return nil
}

func (p Problem) validateLimits() error {
	for _, limit := range []struct {
		name  Limit
		value float64
	}{
		{LimitPower, p.MaxPower}, {LimitAveragePower, p.MaxAveragePower}, {LimitLongTermPower, p.MaxLongTermPower}, {LimitLength, p.MaxLength},
	} {
		if limit.value != 0 && !positive(limit.value) {
			return fmt.Errorf("%s %g is not a finite number above 0", limit.name, limit.value)
		}
	}
	return nil
}

// FreePower reports whether the power of round l, counted from 0, is left to be chosen.
func (p Problem) FreePower(l int) bool { return p.Powers == nil || p.Powers[l] == Optimised }

// FreeLength reports whether the length of round l, counted from 0, is left to be chosen.
func (p Problem) FreeLength(l int) bool { return p.Lengths != nil && p.Lengths[l] == Optimised }

// asInPaper reports whether the objective, costs and limits are the paper's.
func (p Problem) asInPaper() bool {
	return p.Objective == EnergyEfficiency && p.Radio.CircuitPower == 0 && p.Powers == nil && p.Lengths == nil && p.Blocklength == 0 &&
		p.MaxPower == 0 && p.MaxAveragePower == 0 && p.MaxLongTermPower == 0 && p.MaxLength == 0
}

// Form returns a design with all that the problem fixes, and 1 wherever it
// leaves a choice.
func (p Problem) Form() Design {
	fill := func(given []float64) []float64 {
		values := slices.Clone(given)
		for l, x := range values {
			if x == Optimised {
				values[l] = 1
			}
		}
		return values
	}
	d := Design{Powers: fill(p.Powers), Rate: p.Rate, Lengths: fill(p.Lengths), Blocklength: p.Blocklength, LogTerm: p.LogTerm}
	if d.Powers == nil {
		d.Powers = slices.Repeat([]float64{1}, p.Rounds)
	}
	if d.Rate == 0 {
		d.Rate = 1
	}
	return d
}

// Limit names a constraint of a [Problem], as a spec does, such as "max_power".
type Limit string

// The limits.
const (
	LimitOutage        Limit = "max_outage"
	LimitGoodput       Limit = "min_goodput"
	LimitPower         Limit = "max_power"
	LimitAveragePower  Limit = "max_average_power"
	LimitLongTermPower Limit = "max_long_term_power"
	LimitLength        Limit = "max_length"
)

// Solution is an answer to a [Problem].
type Solution struct {
	Design Design
	// Outage is the design's outage under the model that chose it. Its
	// Warnings also hold those about the design and about how it was found.
	Outage Outage
	// Active lists the limits that the design reaches.
	Active []Limit
}
