// Package scenario turns parameter values into one result: it checks that they
// fit together, chooses a design under one outage model and scores it under
// another.
package scenario

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"harqlab/internal/study/param"
	"harqlab/model"
	"harqlab/model/lte"
)

// Scenario is a complete and consistent set of parameters.
type Scenario struct {
	// Settings holds the defaults too, and nothing that has no effect.
	Settings param.Settings

	problem model.Problem
	powers  []float64  // nil if they are to be optimised
	link    lte.Config // zero unless a model is the link
	// chooser and scorer name the outage models. They are the same when the
	// whole design is given.
	chooser, scorer string
}

// Conflict says why values that are each in their domain make no scenario.
type Conflict struct {
	// Blame lists the parameters at fault, the likeliest first.
	Blame []param.ID
	Cause string
}

func (c *Conflict) Error() string { return c.Cause }

func conflict(cause string, blame ...param.ID) *Conflict {
	return &Conflict{Blame: blame, Cause: cause}
}

// maxExactRounds is the most rounds for which the exact model is validated.
const maxExactRounds = 32

var schemes = map[string]model.Scheme{"type1": model.TypeI, "cc": model.CC, "ir": model.IR}

// Resolve fills in the defaults and checks that the values fit together. It
// returns every conflict that it finds, or else a usable scenario.
func Resolve(settings *param.Settings) (*Scenario, []*Conflict) {
	s := &Scenario{Settings: *settings}
	v := &s.Settings
	v.FillDefaults()
	if !v[param.Score].Given() {
		v[param.Score] = v[param.Model]
	}
	s.chooser, s.scorer = v[param.Model].Word, v[param.Score].Word
	s.problem = model.Problem{
		Scheme:     schemes[v[param.Scheme].Word],
		Channel:    model.Channel{Rho: s.number(param.Rho), Gains: v[param.Gains].Numbers, Delay: int(s.number(param.Delay))},
		MaxOutage:  s.number(param.MaxOutage),
		MinGoodput: s.number(param.MinGoodput),
		Rate:       s.number(param.Rate),
		Uniform:    v[param.Allocation].Word == param.Uniform,
	}
	var conflicts []*Conflict
	for _, step := range [...]func() *Conflict{s.checkScheme, s.resolvePowers, s.checkGains, s.checkModels, s.resolveRate} {
		if c := step(); c != nil {
			conflicts = append(conflicts, c)
		}
	}
	if conflicts != nil {
		return nil, conflicts
	}
	s.dropUnused()
	return s, nil
}

// number returns a parameter's number, or 0 if it is not given.
func (s *Scenario) number(id param.ID) float64 {
	if !s.Settings[id].Given() {
		return 0
	}
	return s.Settings[id].Float()
}

func (s *Scenario) checkScheme() *Conflict {
	if s.problem.Scheme == 0 {
		return conflict("scheme is required: "+param.Scheme.Def().Domain(), param.Scheme)
	}
	return nil
}

// resolvePowers settles the number of rounds and, if given, their powers.
func (s *Scenario) resolvePowers() *Conflict {
	v := &s.Settings
	id := param.Powers
	if v[param.SNR].Given() {
		if v[param.Powers].Given() {
			return conflict("give powers or snr_db, not both", param.SNR, param.Powers)
		}
		id = param.SNR
	}
	given := v[id].Numbers
	if !v[param.Rounds].Given() {
		if given == nil {
			return conflict("rounds is required unless the powers are given", param.Rounds, param.Powers, param.SNR)
		}
		v[param.Rounds] = param.Number(float64(len(given)))
	}
	rounds := int(s.number(param.Rounds))
	s.problem.Rounds = rounds
	if given == nil {
		return nil
	}
	s.powers = make([]float64, rounds)
	if c := s.checkPerRound(id); c != nil {
		return c
	}
	for l := range s.powers {
		s.powers[l] = given[min(l, len(given)-1)]
		if id == param.SNR {
			s.powers[l] = math.Pow(10, s.powers[l]/10)
		}
	}
	switch high := slices.Max(s.powers); {
	case high == 0:
		return conflict("powers: at least one round needs a power above 0", id)
	case s.problem.Uniform && slices.Min(s.powers) != high:
		return conflict("allocation is uniform, but the given powers differ", id, param.Allocation)
	}
	return nil
}

func (s *Scenario) checkGains() *Conflict { return s.checkPerRound(param.Gains) }

func (s *Scenario) checkPerRound(id param.ID) *Conflict {
	if n, rounds := len(s.Settings[id].Numbers), s.problem.Rounds; n > 1 && rounds > 0 && n != rounds {
		return conflict(fmt.Sprintf("%s has %d numbers, but rounds is %d; give one number, or one for each round", id, n, rounds), id, param.Rounds)
	}
	return nil
}

func (s *Scenario) checkModels() *Conflict {
	if s.powers != nil && (s.problem.Rate != 0 || s.onLink()) {
		s.chooser = s.scorer
	} else if isSimulation(s.chooser) {
		return conflict(fmt.Sprintf("model %s cannot choose a design; give the powers and the rate, or make it the score", s.chooser), param.Model, param.Powers, param.SNR, param.Rate)
	}
	switch {
	case s.onLink():
		return s.checkRounds("the LTE link", lte.MaxRounds)
	case s.chooser == param.Exact || s.scorer == param.Exact:
		return s.checkRounds("the exact model", maxExactRounds)
	}
	return nil
}

func (s *Scenario) checkRounds(taker string, most int) *Conflict {
	if s.problem.Rounds > most {
		return conflict(fmt.Sprintf("rounds is %d, but %s takes up to %d", s.problem.Rounds, taker, most), param.Rounds, param.Powers, param.SNR)
	}
	return nil
}

func (s *Scenario) resolveRate() *Conflict {
	if s.onLink() {
		return s.resolveLink()
	}
	switch p := s.problem; {
	case p.Rate == 0 && p.MinGoodput == 0:
		return conflict("min_goodput is required unless rate is given", param.MinGoodput, param.Rate)
	case p.Rate != 0 && p.Rate <= p.MinGoodput:
		return conflict(fmt.Sprintf("rate %g must be above min_goodput %g", p.Rate, p.MinGoodput), param.Rate, param.MinGoodput)
	}
	return nil
}

// dropUnused clears the parameters that cannot change the result, so that they
// neither stand in a table nor split the cache.
func (s *Scenario) dropUnused() {
	drop := func(ids ...param.ID) {
		for _, id := range ids {
			s.Settings[id] = param.Value{}
		}
	}
	if !s.onLink() {
		drop(linkParameters...)
	}
	if !s.Simulated() {
		drop(param.Samples)
	}
	if !s.onLink() && !s.Simulated() {
		drop(param.Seed)
	}
	if s.powers != nil {
		drop(param.Allocation)
	}
}

func isLink(outageModel string) bool {
	return outageModel == param.LTE || outageModel == param.LTEDirect
}

func isSimulation(outageModel string) bool {
	return outageModel == param.MonteCarlo || outageModel == param.LTEDirect
}

// onLink reports whether the model or the score is the LTE link.
func (s *Scenario) onLink() bool { return isLink(s.Settings[param.Model].Word) || isLink(s.scorer) }

// Problem returns the scheme, the channel and the constraints.
func (s *Scenario) Problem() model.Problem { return s.problem }

// Powers returns the given power of each round, or nil.
func (s *Scenario) Powers() []float64 { return s.powers }

// Simulated reports whether the outage comes with a confidence interval.
func (s *Scenario) Simulated() bool { return isSimulation(s.scorer) }

// ClosedForm reports whether the design is the paper's.
func (s *Scenario) ClosedForm() bool {
	return s.chooser == param.Asymptotic && s.powers == nil && !s.problem.Uniform
}

// Method says in a few words how the design is chosen and scored, such as
// "closed form, scored exactly".
func (s *Scenario) Method() string {
	method := param.Model.Def().Describe(param.Value{Word: s.chooser})
	if s.ClosedForm() {
		method = "closed form"
	}
	if s.scorer != s.chooser {
		method += ", scored " + scoredBy[s.scorer]
	}
	return method
}

var scoredBy = map[string]string{
	param.Asymptotic: "asymptotically",
	param.Exact:      "exactly",
	param.LTE:        "on the LTE link",
	param.MonteCarlo: "by Monte Carlo",
	param.LTEDirect:  "by LTE simulation",
}

// Costly reports whether the result is worth keeping in a cache: all but the
// paper's formulas are.
func (s *Scenario) Costly() bool {
	formula := s.ClosedForm() || (s.powers != nil && s.problem.Rate != 0)
	return !formula || s.scorer != param.Asymptotic
}

// String lists the parameters in full. Scenarios with the same text have the
// same result.
func (s *Scenario) String() string { return strings.Join(s.Settings.Pairs(), " ") }
