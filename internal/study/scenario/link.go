package scenario

import (
	"fmt"
	"math"

	"harqlab/internal/study/param"
	"harqlab/model/lte"
)

var linkParameters = []param.ID{param.MCS, param.MCSTable, param.PRBs, param.TBS, param.Modulation, param.CodedBits, param.RV, param.Iterations}

var modulations = map[string]lte.Modulation{"qpsk": lte.QPSK, "16qam": lte.QAM16, "64qam": lte.QAM64}

// Link returns the LTE link of settings that hold their defaults.
func Link(v *param.Settings) lte.Config {
	link := lte.Config{
		TBS:        int(v[param.TBS].Float()),
		Modulation: modulations[v[param.Modulation].Word],
		CodedBits:  int(v[param.CodedBits].Float()),
		Iterations: int(v[param.Iterations].Float()),
	}
	for _, rv := range v[param.RV].Numbers {
		link.RV = append(link.RV, int(rv))
	}
	return link
}

// resolveLink fixes the rate at the link's.
//
// One case is left free. The paper designs powers for a minimum goodput equal
// to the link's rate, which no design at that rate can meet. Those powers are
// chosen along with a slightly higher rate, as the paper does, and then scored
// at the link's.
func (s *Scenario) resolveLink() *Conflict {
	s.link = Link(&s.Settings)
	if err := s.link.Validate(); err != nil {
		return conflictOf(err, linkParameters...)
	}
	p, rate := &s.problem, s.link.Rate()
	const origin = "tbs × bits per symbol / coded_bits"
	if p.Rate != 0 && math.Abs(p.Rate-rate) > 1e-9*rate {
		return conflict(fmt.Sprintf("rate is %g, but the link fixes it at %s = %g", p.Rate, origin, rate), param.Rate)
	}
	asInPaper := p.MinGoodput == rate && p.Rate == 0 && s.Powers() == nil && s.chooser.Standard == nil
	if !asInPaper {
		p.Rate = rate
		if rate <= p.MinGoodput {
			return conflict(fmt.Sprintf("the link's rate, %s = %g, must be above min_goodput %g", origin, rate, p.MinGoodput), param.MinGoodput)
		}
	}
	s.Settings[param.Rate] = param.Number(rate)
	return nil
}

const warnLinkRate = "min_goodput equals the link's rate, so the goodput falls short of it by the share of packets lost; " +
	"as in the paper, the powers were designed for a slightly higher rate, and scored at the link's"

// linkRateWarning returns the warning for a design whose rate is not that of
// the link which scores it, or "".
func (s *Scenario) linkRateWarning() string {
	if s.problem.Rate == 0 && s.standard() != nil {
		return warnLinkRate
	}
	return ""
}
