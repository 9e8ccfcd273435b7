package scenario

import (
	"cmp"
	"fmt"

	"harqlab/internal/study/catalog"
	"harqlab/internal/study/param"
)

var linkParameters = []param.ID{param.MCS, param.MCSTable, param.PRBs, param.TBS, param.Modulation, param.CodedBits, param.RV, param.Iterations}

// modulations holds the word for each number of bits in a symbol.
var modulations = map[int]string{2: "qpsk", 4: "16qam", 6: "64qam", 8: "256qam"}

// resolveFormat settles the link's parameters, given those that the user gave.
func (s *Scenario) resolveFormat(given *param.Settings) *Conflict {
	if s.standard() == nil {
		return nil
	}
	var c *Conflict
	s.link, c = format(s.standard(), given, &s.Settings)
	return c
}

// LinkFormat returns the link of a standard that the given settings describe.
func LinkFormat(standard *catalog.Standard, given *param.Settings) (catalog.Link, *Conflict) {
	filled := *given
	filled.FillDefaults()
	return format(standard, given, &filled)
}

// format takes what was not given from mcs and prbs, or else from the standard's
// defaults. It writes those values to v, which holds the given ones with the
// defaults of package param.
func format(standard *catalog.Standard, given, v *param.Settings) (catalog.Link, *Conflict) {
	whole := func(id param.ID) int { return int(v[id].Float()) }
	base, scheduled := standard.Default, v[param.MCS].Given()
	switch {
	case scheduled != v[param.PRBs].Given():
		return catalog.Link{}, conflict("give both mcs and prbs, or neither: together they set the size of a block", param.MCS, param.PRBs)
	case scheduled:
		var err error
		if base, err = standard.Schedule(whole(param.MCSTable), whole(param.MCS), whole(param.PRBs)); err != nil {
			return catalog.Link{}, conflictOf(err, param.MCS, param.PRBs)
		}
	default:
		v[param.MCSTable] = param.Value{}
	}
	for _, p := range []struct {
		id       param.ID
		fallback param.Value
	}{
		{param.TBS, param.Number(float64(base.TBS))},
		{param.Modulation, param.Value{Word: modulations[base.Qm]}},
		{param.CodedBits, param.Number(float64(base.CodedBits))},
		{param.Iterations, param.Number(float64(cmp.Or(base.Iterations, standard.Default.Iterations)))},
	} {
		if !given[p.id].Given() {
			v[p.id] = p.fallback
		} else if scheduled && p.id != param.Iterations && !v[p.id].Equal(p.fallback) {
			return catalog.Link{}, conflict(fmt.Sprintf("%s is %s, but mcs and prbs set it to %s; give one or the other", p.id, v[p.id], p.fallback), p.id, param.MCS)
		}
	}
	link := catalog.Link{TBS: whole(param.TBS), CodedBits: whole(param.CodedBits), Iterations: whole(param.Iterations), TargetRate: base.TargetRate}
	for qm, word := range modulations {
		if word == v[param.Modulation].Word {
			link.Qm = qm
		}
	}
	for _, rv := range v[param.RV].Numbers {
		link.RV = append(link.RV, int(rv))
	}
	return link, nil
}
