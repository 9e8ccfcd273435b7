package ledger

import (
	"cmp"
	"slices"

	"harqlab/internal/study/plan"
	"harqlab/pipeline/internal/report"
)

// enter puts the plan's experiments on record, and returns the spec that holds
// them: the plan's own, or one on record that includes it.
func (u *update) enter() *report.Spec {
	present, earlier := u.describe(u.plan), slices.Clone(u.specs)
	for _, spec := range earlier {
		u.relations[spec] = u.relate(spec, present, u.plan)
	}
	if i := u.first(includer); i >= 0 { // a part of a spec adds to it, and removes nothing
		home := u.specs[i]
		home.Reads = slices.Compact(slices.Sorted(slices.Values(append(home.Reads, present.Reads...))))
		u.gather(home)
		return home
	}
	u.gather(present)
	for _, spec := range earlier {
		if u.relations[spec] == same || u.relations[spec] == included {
			for _, s := range spec.Sections {
				u.drop(s)
			}
			spec.Sections = nil
		}
	}
	if i := u.first(same); i >= 0 {
		u.specs[i] = present
	} else {
		u.specs = append(u.specs, present)
	}
	return present
}

// first returns the index of the first spec in some relation to the plan, or −1.
func (u *update) first(r relation) int {
	return slices.IndexFunc(u.specs, func(spec *report.Spec) bool { return u.relations[spec] == r })
}

// gather gives home a section for each experiment of the plan, in place of any on record.
func (u *update) gather(home *report.Spec) {
	for _, e := range u.plan.Experiments {
		section := u.results[e.ID].Section // nil if the run skipped it
		holder, k := u.holderOf(e.ID)
		if holder == nil {
			home.Sections = append(home.Sections, cmp.Or(section, report.EmptySection(e)))
			continue
		}
		old := holder.Sections[k]
		switch namesake := u.isNamesake(holder, old, e); {
		case namesake && section == nil:
			continue
		case namesake:
			for _, f := range old.Files {
				u.others[f.Name] = cmp.Or(holder.Location, holder.Name)
			}
		case holder != home && !slices.Contains(holder.Lent, e.ID):
			holder.Lent = append(holder.Lent, e.ID)
		}
		u.replaced, section = append(u.replaced, old), cmp.Or(section, old)
		if holder == home {
			home.Sections[k] = section
		} else {
			holder.Sections, home.Sections = slices.Delete(holder.Sections, k, k+1), append(home.Sections, section)
		}
	}
}

// holderOf finds the section whose files an experiment would write over.
func (u *update) holderOf(id string) (spec *report.Spec, index int) {
	for _, spec := range u.specs {
		for k, s := range spec.Sections {
			if u.dir.Aliases(report.TableFile(s.ID), report.TableFile(id)) {
				return spec, k
			}
		}
	}
	return nil, 0
}

// isNamesake reports whether a section is of another spec's experiment that
// merely has the same id.
func (u *update) isNamesake(holder *report.Spec, s *report.Section, e *plan.Experiment) bool {
	return u.relations[holder] == unrelated && s.Fingerprint != report.Fingerprint(e)
}

// drop takes a section that the plan no longer has off the record, unless it
// goes back to a spec that lent it.
func (u *update) drop(s *report.Section) {
	for _, spec := range u.specs {
		if i := slices.Index(spec.Lent, s.ID); i >= 0 && u.relations[spec] == unrelated && u.locate(spec) != "" {
			spec.Lent, spec.Sections = slices.Delete(spec.Lent, i, i+1), append(spec.Sections, s)
			return
		}
	}
	u.replaced = append(u.replaced, s)
}
