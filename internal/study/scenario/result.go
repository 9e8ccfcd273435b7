package scenario

import (
	"math"

	"harqlab/model"
)

// Outcome says whether a result has values.
type Outcome string

const (
	// OK is a result with values.
	OK Outcome = "ok"
	// NoValue is a point at which the method has no answer: a gap, not a fault.
	NoValue Outcome = "no value"
	// Failed is a computation that went wrong.
	Failed Outcome = "failed"
)

// Result is a design and its outage under the scoring model.
type Result struct {
	Outcome Outcome
	// Reason explains any outcome but OK.
	Reason string
	Design model.Design
	Outage model.Outage
	// Active lists the limits that the design reaches under the model that chose it.
	Active []model.Limit
	// Radio and Bandwidth are the scenario's, on which the metrics depend.
	Radio     model.Radio
	Bandwidth float64
}

// Status returns "ok", or why not.
func (r *Result) Status() string {
	if r.Outcome == OK {
		return string(OK)
	}
	return string(r.Outcome) + ": " + r.Reason
}

// ActiveNames returns the parameter behind each active limit.
func (r *Result) ActiveNames() (names []string) {
	for _, limit := range r.Active {
		names = append(names, string(limit))
	}
	return names
}

// Metrics returns the figures of merit, with the energy efficiency in bit/J at
// the scenario's bandwidth. Each is NaN if r is nil or has no values. So are the
// goodput and the efficiencies if an approximation puts the last outage above 1,
// where they would be negative.
func (r *Result) Metrics() model.Metrics {
	none := math.NaN()
	if r == nil || r.Outcome != OK {
		return model.Metrics{
			AveragePower: none, Goodput: none, EnergyEfficiency: none, SpectralEfficiency: none,
			MeanRounds: none, MeanLength: none, ConsumedPower: none, LongTermPower: none,
		}
	}
	m := r.Radio.Metrics(r.Design, r.Outage.Rounds)
	m.EnergyEfficiency *= r.Bandwidth
	if m.Goodput < 0 {
		m.Goodput, m.EnergyEfficiency, m.SpectralEfficiency = none, none, none
	}
	return m
}
