package scenario

import (
	"fmt"
	"strings"

	"harqlab/internal/study/catalog"
	"harqlab/internal/study/param"
	"harqlab/model"
)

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

// conflictOf turns an error of package model, or nil, into a conflict. It blames
// the parameters that the error names, and then the others.
func conflictOf(err error, others ...param.ID) *Conflict {
	if err == nil {
		return nil
	}
	return conflict(err.Error(), namedIn(err.Error(), others)...)
}

// namedIn returns the parameters, with those that the text names in front.
func namedIn(text string, ids []param.ID) []param.ID {
	var named []param.ID
	for word := range strings.FieldsSeq(text) {
		if id, err := param.Lookup(strings.Trim(word, ":,;()")); err == nil {
			named = append(named, id)
		}
	}
	return append(named, ids...)
}

var (
	schemes    = byName(model.TypeI, model.CC, model.IR)
	objectives = byName(model.EnergyEfficiency, model.SpectralEfficiency, model.LeastOutage, model.LeastConsumedPower)
)

// byName returns the values under their words in a spec.
func byName[T fmt.Stringer](values ...T) map[string]T {
	named := map[string]T{}
	for _, v := range values {
		named[v.String()] = v
	}
	return named
}

// Resolve fills in the defaults and checks that the values fit together. It
// returns every conflict that it finds, or else a usable scenario.
func Resolve(settings *param.Settings) (*Scenario, []*Conflict) {
	s := new(Scenario)
	if conflicts := s.Set(settings); conflicts != nil {
		return nil, conflicts
	}
	return s, nil
}

// Set is [Resolve] in place. One scenario can so serve every point of a long sweep.
func (s *Scenario) Set(settings *param.Settings) []*Conflict {
	if conflicts := s.build(settings); conflicts != nil {
		return conflicts
	}
	if c := s.checkModels(); c != nil {
		return []*Conflict{c}
	}
	return nil
}

// SetChecked is [Scenario.Set] for settings that have passed it before, and is faster.
func (s *Scenario) SetChecked(settings *param.Settings) {
	if conflicts := s.build(settings); conflicts != nil {
		panic("scenario: unchecked settings: " + conflicts[0].Cause)
	}
}

func (s *Scenario) build(settings *param.Settings) []*Conflict {
	s.Settings, s.link = *settings, catalog.Link{}
	v := &s.Settings
	v.FillDefaults()
	if !v[param.Score].Given() {
		v[param.Score] = v[param.Model]
	}
	s.chooser, s.scorer = catalog.Named(v[param.Model].Word), catalog.Named(v[param.Score].Word)
	s.dropUnusedChannel()
	s.problem = s.plainProblem()

	if c := s.resolveFormat(settings); c != nil {
		return []*Conflict{c}
	}
	var conflicts []*Conflict
	for _, step := range [...]func() *Conflict{
		s.checkScheme, s.resolveRounds, s.resolveChannel, s.resolvePowers, s.resolveLengths, s.resolveChooser, s.resolveRate,
	} {
		if c := step(); c != nil {
			conflicts = append(conflicts, c)
		}
	}
	if conflicts == nil {
		s.dropUnused()
	}
	return conflicts
}

// plainProblem returns the fields that are each one parameter.
func (s *Scenario) plainProblem() model.Problem {
	v := &s.Settings
	return model.Problem{
		Scheme:           schemes[v[param.Scheme].Word],
		Objective:        objectives[v[param.Objective].Word],
		Radio:            model.Radio{CircuitPower: s.number(param.CircuitPower), AmplifierEfficiency: s.number(param.AmplifierEfficiency)},
		Rate:             s.number(param.Rate),
		Uniform:          v[param.Allocation].Word == param.Uniform,
		Blocklength:      s.number(param.Blocklength),
		LogTerm:          v[param.LogTerm].Word == param.True && v[param.Blocklength].Given(),
		MaxOutage:        s.number(param.MaxOutage),
		MinGoodput:       s.number(param.MinGoodput),
		MaxPower:         s.number(param.MaxPower),
		MaxAveragePower:  s.number(param.MaxAveragePower),
		MaxLongTermPower: s.number(param.MaxLongTermPower),
		MaxLength:        s.number(param.MaxLength),
	}
}

func (s *Scenario) checkScheme() *Conflict {
	if s.problem.Scheme == 0 {
		return conflict("scheme is required: "+param.Scheme.Def().Domain(), param.Scheme)
	}
	return nil
}

// resolveChooser lets the score stand for the model if there is nothing to choose.
func (s *Scenario) resolveChooser() *Conflict {
	if s.designGiven() {
		s.chooser = s.scorer
	} else if s.chooser.Simulated {
		return conflict(fmt.Sprintf("model %s cannot choose a design; give the powers and the rate, or make it the score", s.chooser.Name),
			param.Model, param.Powers, param.SNR, param.Rate)
	}
	return nil
}

func (s *Scenario) resolveRate() *Conflict {
	if s.standard() != nil {
		return s.resolveLink()
	}
	v := &s.Settings
	switch p := s.problem; {
	case p.Rate == 0 && p.MinGoodput == 0 && s.AsInPaper() && !v[param.Powers].Given() && !v[param.SNR].Given():
		return conflict("min_goodput is required unless rate is given", param.MinGoodput, param.Rate)
	case p.Rate != 0 && p.Rate <= p.MinGoodput:
		return conflict(fmt.Sprintf("rate %g must be above min_goodput %g", p.Rate, p.MinGoodput), param.Rate, param.MinGoodput)
	}
	return nil
}

// checkModels asks both outage models whether they take this form of design,
// and package model whether the problem has a meaning.
func (s *Scenario) checkModels() *Conflict {
	p, job := s.problem, s.job()
	form := p.Form()
	err := s.scorer.Checker(job).Check(p.Scheme, s.scoreChannel, form)
	if err == nil && !s.designGiven() && (s.chooser != s.scorer || s.rescored()) {
		err = s.chooser.Checker(job).Check(p.Scheme, p.Channel, form)
	}
	if err != nil {
		return conflictOf(err, param.Powers, param.SNR, param.Model, param.Score)
	}
	if s.designGiven() || s.ClosedForm() {
		return nil
	}
	err = p.Validate()
	if err != nil && strings.HasPrefix(err.Error(), p.Objective.String()+" ") {
		// The objective has no optimum, and the parameters named are remedies.
		return conflict(err.Error(), param.Objective, param.MinGoodput)
	}
	return conflictOf(err, param.Objective, param.MinGoodput)
}

// drop clears parameters that cannot change the result, so that they neither
// stand in a table nor split the cache.
func (s *Scenario) drop(ids ...param.ID) {
	for _, id := range ids {
		s.Settings[id] = param.Value{}
	}
}

func (s *Scenario) dropUnused() {
	if s.standard() == nil {
		s.drop(linkParameters...)
	}
	if !s.Simulated() {
		s.drop(param.Samples)
	}
	if s.standard() == nil && !s.Simulated() {
		s.drop(param.Seed)
	}
	if s.Powers() != nil {
		s.drop(param.Allocation)
	}
	if s.designGiven() {
		s.drop(param.Objective)
	}
	if s.problem.Blocklength == 0 {
		s.drop(param.LogTerm)
	}
}

// Unused returns the parameters that were given for the scenario, but have no
// effect on it.
func (s *Scenario) Unused(given *param.Settings) (ids []param.ID) {
	for id := range param.All() {
		takenBack := given[id].Equal(param.Value{Word: id.Def().Unset})
		if given[id].Given() && !takenBack && !s.Settings[id].Given() && !id.Def().Open {
			ids = append(ids, id)
		}
	}
	return ids
}
