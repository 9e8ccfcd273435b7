package lte

import (
	"fmt"
	"testing"

	"harqlab/model"
	"harqlab/model/internal/link/linktest"
	"harqlab/model/search"
)

func TestModelAgreesWithDirect(t *testing.T) {
	for _, s := range schemes {
		var a linktest.Agreement
		for _, sc := range linktest.PaperCases[:3] {
			a.Compare(t, shortLink.link(), s, sc, 3000)
		}
		if widest := a.Widest(); widest > 0.15 {
			t.Errorf("%v: an interval of ±%.0f%% tests little", s, 100*widest)
		}
	}
}

// At code rate 3/4, version 2 cannot decode however strong it is, so the outage
// rests on what the weak rounds must add to a saturated one.
func TestModelFollowsASaturatedRound(t *testing.T) {
	c := Config{TBS: 600, Modulation: QAM16, CodedBits: 832, RV: []int{0, 2, 3, 1}, Iterations: 6}
	new(linktest.Agreement).Compare(t, c.link(), model.IR, linktest.Case{Channel: paperChannel, Powers: []float64{20, 2e5, 20, 20}}, 8000)
}

func TestValidatePaperLink(t *testing.T) {
	linktest.NeedValidation(t)
	for _, s := range schemes {
		var figure, optimised, others linktest.Agreement
		for _, eps := range []float64{1e-4, 1e-3, 1e-2, 1e-1} {
			solution, err := model.ClosedForm(model.Problem{Scheme: s, Channel: paperChannel, Rounds: 4, MaxOutage: eps, MinGoodput: 2})
			check(t, err)
			figure.Compare(t, paperLink.link(), s, linktest.Case{Channel: paperChannel, Powers: solution.Design.Powers}, 0)
		}
		// A search would find, and lean on, any place where the model is too hopeful.
		for _, rho := range []float64{0.5, 0.95} {
			for _, eps := range []float64{1e-6, 1e-3, 1e-1} {
				p := model.Problem{Scheme: s, Channel: model.Channel{Rho: rho}, Rounds: 4, MaxOutage: eps, Rate: paperLink.Rate()}
				solution, err := search.Optimize(t.Context(), p, calibrated(t, paperLink, s, 4))
				check(t, err)
				optimised.Compare(t, paperLink.link(), s, linktest.Case{Channel: p.Channel, Powers: solution.Design.Powers}, 0)
			}
		}
		for _, sc := range linktest.PaperCases {
			others.Compare(t, paperLink.link(), s, sc, 0)
		}
		t.Logf("| %v, powers of fig10 | %v |", s, &figure)
		t.Logf("| %v, optimised for the link | %v |", s, &optimised)
		t.Logf("| %v, other designs | %v |", s, &others)
	}
}

func TestValidateOtherLinks(t *testing.T) {
	linktest.NeedValidation(t)
	usual := paperLink.RV
	for _, v := range []struct {
		link   Config
		rounds int
	}{
		{Config{16, QPSK, 120, usual, 6}, 4},
		{Config{1000, QPSK, 12000, usual, 6}, 4},
		{Config{1500, QAM16, 3000, []int{1, 3, 2, 0}, 8}, 4},
		{Config{1500, QAM16, 3000, []int{0}, 3}, 4},
		{Config{1500, QAM64, 2400, usual, 6}, 4},
		{Config{1000, QAM16, 2000, usual, 6}, 8},
		{Config{1500, QAM16, 2000, []int{2, 1, 3, 0}, 6}, 4},
		{Config{1500, QAM64, 1680, usual, 6}, 4},
		{Config{3000, QAM16, 4680, usual, 6}, 4},
		{Config{3000, QPSK, 4000, usual, 6}, 4},
	} {
		c, a := v.link, linktest.Agreement{}
		for _, s := range schemes {
			for _, sc := range linktest.PaperCases {
				a.Compare(t, c.link(), s, sc.For(c.link(), v.rounds), 10000)
			}
		}
		t.Logf("| %d | %d | %d | %v | %d | %d | %v |", c.TBS, c.Modulation, c.CodedBits, c.RV, c.Iterations, v.rounds, &a)
	}
}

func TestValidateChannels(t *testing.T) {
	linktest.NeedValidation(t)
	for _, c := range []Config{shortLink, {3000, QPSK, 4000, paperLink.RV, 6}} {
		for _, s := range schemes {
			t.Run(fmt.Sprint(c.TBS, "/", s), func(t *testing.T) {
				a := linktest.Agreement{Excuse: true}
				for _, sc := range linktest.ChannelCases {
					a.Compare(t, c.link(), s, sc.For(c.link(), 4), 3000)
				}
				t.Logf("| %d | %d | %d | %v | %v |", c.TBS, c.Modulation, c.CodedBits, s, &a)
			})
		}
	}
}
