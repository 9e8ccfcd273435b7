package model

import "fmt"

// Problem asks for the design with the highest energy efficiency such that
// p_L ≤ ε and R·(1 − p_L) ≥ T₀.
type Problem struct {
	Scheme  Scheme
	Channel Channel
	// Rounds is L ≥ 1.
	Rounds int
	// MaxOutage is ε, above 0 and up to 1.
	MaxOutage float64
	// MinGoodput is T₀ in bit/s/Hz. It may be 0 only if Rate is set.
	MinGoodput float64
	// Rate fixes R > T₀. Zero leaves the rate to be optimised.
	Rate float64
	// Uniform requires the same power in every round.
	Uniform bool
}

// Validate reports the first field that lies outside its domain.
func (p Problem) Validate() error {
	if err := p.Scheme.validate(); err != nil {
		return err
	}
	switch {
	case p.Rounds < 1:
		return fmt.Errorf("%d rounds: need at least one", p.Rounds)
	case !(p.MaxOutage > 0 && p.MaxOutage <= 1):
		return fmt.Errorf("maximum outage %g is not above 0 and up to 1", p.MaxOutage)
	case !positive(p.MinGoodput) && (p.MinGoodput != 0 || p.Rate == 0):
		return fmt.Errorf("minimum goodput %g is not a finite number above 0", p.MinGoodput)
	case p.Rate != 0 && !(positive(p.Rate) && p.Rate > p.MinGoodput):
		return fmt.Errorf("rate %g is not a finite number above the minimum goodput %g", p.Rate, p.MinGoodput)
	}
	return p.Channel.validate(p.Rounds)
}

// Solution is an answer to a [Problem].
type Solution struct {
	Design Design
	// Outage is the design's outage under the model that chose it. Its
	// Warnings also hold those about the design and about how it was found.
	Outage Outage
}
