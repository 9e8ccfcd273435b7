package spec

import (
	"cmp"
	"slices"
	"strings"

	"harqlab/internal/study/param"
)

// labelSeries names each series by what sets it apart, and refuses one that
// repeats another.
func (d *draft) labelSeries() {
	effective := make([]param.Settings, len(d.Series))
	for k := range d.Series {
		first := k * d.SeriesLength()
		effective[k] = d.Settings(first)
		effective[k].FillDefaults()
		effective[k][param.Score] = d.Scenario(first).Settings[param.Score]
		if slices.ContainsFunc(effective[:k], func(s param.Settings) bool { return slices.EqualFunc(s[:], effective[k][:], param.Value.Equal) }) {
			d.fail(d.curves[k].source, "two series have the same parameters")
		}
	}
	differing := differingKeys(effective)
	for k, c := range d.curves {
		if c.label == "" {
			d.Series[k].Label = strings.Join(d.describe(k, differing, &effective[k]), ", ")
		} else {
			d.Series[k].Label = strings.Join(append(d.describe(k, c.listed, &effective[k]), c.label), ", ")
		}
	}
}

// differingKeys returns the keys whose value is not the same in all the
// settings, or else the scheme.
func differingKeys(all []param.Settings) []param.Key {
	var keys []param.Key
	for id := range param.All() {
		for i := range all {
			keys = slices.AppendSeq(keys, all[i].Keys(id))
		}
	}
	slices.SortFunc(keys, func(a, b param.Key) int { return cmp.Or(cmp.Compare(a.ID, b.ID), cmp.Compare(a.Round, b.Round)) })
	keys = slices.DeleteFunc(slices.Compact(keys), func(k param.Key) bool {
		return !slices.ContainsFunc(all, func(s param.Settings) bool { return !s.Get(k).Equal(all[0].Get(k)) })
	})
	if len(keys) == 0 {
		return []param.Key{{ID: param.Scheme}}
	}
	return keys
}

// describe returns the legend's words for some keys of series k. It leaves out
// a parameter without effect there, unless the series itself gives it.
func (d *draft) describe(k int, keys []param.Key, s *param.Settings) []string {
	idle := slices.DeleteFunc(d.unused(k, s), ofMethod)
	var words []string
	for _, key := range keys {
		word := d.Def(key).Describe(s.Get(key))
		if key.ID == param.Model || key.ID == param.Score {
			word = d.Scenario(k * d.SeriesLength()).Method()
		}
		twin := param.Key{ID: key.ID.Twin(), Round: key.Round}
		telling := s.Get(key).Given() || (key.Def().Unset != "" && !s.Get(twin).Given())
		if _, own := d.curves[k].find(key.ID); telling && (own || !slices.Contains(idle, key.ID)) && !slices.Contains(words, word) {
			words = append(words, word)
		}
	}
	return words
}
