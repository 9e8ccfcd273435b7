package scenario

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"harqlab/internal/study/catalog"
	"harqlab/internal/study/param"
	"harqlab/model"
)

const (
	// sameRate is the relative difference up to which two rates count as equal,
	// so that no result depends on how a quotient was rounded.
	sameRate = 1e-9
	// nearRate is that up to which min_goodput may be the link's rate, typed to
	// three digits or more.
	nearRate = 5e-3
)

const (
	warnLinkRate = "min_goodput equals the link's rate, so the goodput falls short of it by the share of packets lost; " +
		"as in the paper, the powers were designed for a slightly higher rate, and scored at the link's"
	warnNearRate = "min_goodput lies so little below the link's rate that it, not max_outage, sets the outage, and its last digits decide the result; " +
		"lower it and use max_outage, or give the rate to ten digits to design as the paper does"
)

// Link returns the standard and the format of the link that the scenario runs.
// The standard is nil if it runs none.
func (s *Scenario) Link() (*catalog.Standard, catalog.Link) { return s.standard(), s.link }

// resolveLink fixes the rate at the link's.
//
// One case is left free. The paper designs powers for a minimum goodput equal
// to the link's rate, which no design at that rate can meet. Those powers are
// chosen along with a slightly higher rate, as the paper does, and then scored
// at the link's.
func (s *Scenario) resolveLink() *Conflict {
	standard := s.standard()
	if other := catalog.Named(s.Settings[param.Model].Word).Standard; other != nil && other != standard {
		return conflict(fmt.Sprintf("the model runs the %s link and the score the %s link; both must run the same", other.Name, standard.Name), param.Score, param.Model)
	}
	if err := standard.Validate(s.link); err != nil {
		return conflictOf(err, linkParameters...)
	}
	p, rate := &s.problem, standard.Rate(s.link)
	const origin = "tbs × bits per symbol / coded_bits"
	isRate := func(x float64) bool { return math.Abs(x-rate) <= sameRate*rate }
	if p.Rate != 0 && !isRate(p.Rate) {
		return conflict(fmt.Sprintf("rate is %g, but the link fixes it at %s = %g", p.Rate, origin, rate), param.Rate)
	}
	asInPaper := isRate(p.MinGoodput) && p.Rate == 0 && s.Powers() == nil && s.chooser.Standard == nil
	if !asInPaper {
		p.Rate = rate
		if rate < p.MinGoodput || isRate(p.MinGoodput) {
			return conflict(fmt.Sprintf("the link's rate, %s = %g, must be above min_goodput %g", origin, rate, p.MinGoodput), param.MinGoodput)
		}
	}
	s.Settings[param.Rate] = param.Number(rate)
	return nil
}

// linkRateWarning returns the warning for a design whose rate is not that of
// the link which scores it, or "".
func (s *Scenario) linkRateWarning() string {
	if s.problem.Rate == 0 && s.standard() != nil {
		return warnLinkRate
	}
	return ""
}

// linkDoubts warns of a design that hangs on the gap between min_goodput and
// the link's rate, which is the highest outage that meets it.
func (s *Scenario) linkDoubts() []string {
	p := s.problem
	if s.standard() != nil && p.Rate != 0 && !s.designGiven() && 1-p.MinGoodput/p.Rate < min(nearRate, p.MaxOutage) {
		return []string{warnNearRate}
	}
	return nil
}

// blameLink adds to the error of a search that found no design whatever is amiss
// with the link on which it searched.
func (s *Scenario) blameLink(ctx context.Context, err error) error {
	if s.chooser.Standard == nil || !errors.Is(err, model.ErrNoValue) {
		return err
	}
	sent := s.problem.Powers
	if sent == nil {
		sent = slices.Repeat([]float64{model.Optimised}, s.problem.Rounds)
	}
	sent = slices.Clone(sent)
	for l, p := range sent {
		if p != 0 {
			sent[l] = 1
		}
	}
	causes, failure := s.chooser.Standard.Warnings(ctx, s.link, s.problem.Scheme, sent)
	if failure != nil || causes == nil {
		return err
	}
	return fmt.Errorf("%w; %s", err, strings.Join(causes, "; "))
}
