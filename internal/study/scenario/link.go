package scenario

import (
	"fmt"
	"math"
	"strings"

	"harqlab/internal/study/param"
	"harqlab/model/lte"
)

var linkParameters = []param.ID{param.TBS, param.Modulation, param.CodedBits, param.RV, param.Iterations}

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
		return conflict(err.Error(), namedIn(err.Error(), linkParameters)...)
	}
	p, rate := &s.problem, s.link.Rate()
	const origin = "tbs × bits per symbol / coded_bits"
	if p.Rate != 0 && math.Abs(p.Rate-rate) > 1e-9*rate {
		return conflict(fmt.Sprintf("rate is %g, but the link fixes it at %s = %g", p.Rate, origin, rate), param.Rate)
	}
	asInPaper := p.MinGoodput == rate && p.Rate == 0 && s.powers == nil && !isLink(s.chooser)
	if !asInPaper {
		p.Rate = rate
		if rate <= p.MinGoodput {
			return conflict(fmt.Sprintf("the link's rate, %s = %g, must be above min_goodput %g", origin, rate, p.MinGoodput), param.MinGoodput)
		}
	}
	s.Settings[param.Rate] = param.Number(rate)
	return nil
}

// namedIn returns the parameters, with those that the text names in front.
func namedIn(text string, ids []param.ID) []param.ID {
	var named []param.ID
	for word := range strings.FieldsSeq(text) {
		if id, err := param.Lookup(strings.Trim(word, ":,;")); err == nil {
			named = append(named, id)
		}
	}
	return append(named, ids...)
}
