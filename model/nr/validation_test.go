package nr

import (
	"fmt"
	"slices"
	"testing"

	"harqlab/model"
	"harqlab/model/internal/link/linktest"
	"harqlab/model/search"
)

const validationSamples = 3000

// validate holds the model against simulation on a share of the fixed designs, and
// on the optimum of IR, which leans on any place where the model is too hopeful. IR
// takes every second design from the given one on, and the others every sixth.
func validate(t *testing.T, c Config, first int) {
	a := linktest.Agreement{Excuse: true}
	for i, sc := range slices.Concat(linktest.PaperCases, linktest.ChannelCases) {
		if (i+first)%2 == 0 {
			a.Compare(t, c.link(), model.IR, sc.For(c.link(), 4), validationSamples)
		} else if s := (i + first) % 6 / 2; s < 2 {
			a.Compare(t, c.link(), linktest.Schemes[s], sc.For(c.link(), 4), validationSamples)
		}
	}
	p := model.Problem{Scheme: model.IR, Channel: model.Channel{Rho: 0.9}, Rounds: 4, MaxOutage: 1e-6, Rate: c.Rate()}
	best, err := search.Optimize(t.Context(), p, linktest.Calibrated(t, c.link(), model.IR, 4))
	linktest.Check(t, err)
	a.Compare(t, c.link(), model.IR, linktest.Case{Channel: p.Channel, Powers: best.Design.Powers}, validationSamples)
	t.Logf("| %d | %d | %d | %v | %d | %v |", c.TBS, c.Modulation, c.CodedBits, c.RV, c.Iterations, &a)
}

// The calibration was tuned on this link, on 2000 bits in 2600 with QPSK and on
// MCS 24 of table 2, and one warning on shortLink.
func TestValidateDefaultLink(t *testing.T) {
	linktest.NeedValidation(t)
	validate(t, defaultLink, 0)
}

// None of these links was used for tuning.
func TestValidateOtherLinks(t *testing.T) {
	linktest.NeedValidation(t)
	for i, v := range []struct {
		table, mcs, prbs int
		rv               []int
	}{
		{2, 22, 3, usual},
		{1, 20, 3, usual},
		{1, 9, 3, usual},
		{3, 4, 12, usual},
		{1, 14, 14, []int{0, 3, 0, 3}},
		{1, 28, 2, usual},
	} {
		t.Run(fmt.Sprintf("table %d mcs %d", v.table, v.mcs), func(t *testing.T) {
			c, err := Schedule(v.table, v.mcs, v.prbs)
			linktest.Check(t, err)
			c.RV = v.rv
			validate(t, c, i)
		})
	}
}
