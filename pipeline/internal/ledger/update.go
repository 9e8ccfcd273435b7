package ledger

import (
	"cmp"
	"slices"

	"harqlab/internal/study/plan"
	"harqlab/pipeline/internal/outdir"
	"harqlab/pipeline/internal/report"
)

// Update is the folder as a run is about to leave it.
type Update struct {
	// Report has the specs that are to be shown.
	Report report.Report
	// Change lacks only the files to place.
	Change outdir.Change
	// Warnings name the other specs whose figures the change puts out of date.
	Warnings []string
}

// update is an [Update] while it is worked out.
type update struct {
	*Ledger
	plan *plan.Plan
	// results holds the experiments that were run, by id.
	results map[string]Result
	// relations holds how each spec on record stands to the plan.
	relations map[*report.Spec]relation
	// replaced holds the sections that leave the record.
	replaced []*report.Section
	// others names the spec of each file that this run takes from another.
	others map[string]string
}

// Update enters the results of a run, by id. It completes the manifest, whose
// Code must be set, but for the files of the folder as a whole. The ledger is
// spent afterwards.
func (l *Ledger) Update(p *plan.Plan, results map[string]Result, m *Manifest) Update {
	u := &update{Ledger: l, plan: p, results: results, relations: map[*report.Spec]relation{}, others: map[string]string{}}
	home := u.enter()
	var shown report.Report
	for _, spec := range u.specs {
		for _, s := range spec.Sections {
			u.complete(s, spec == home, m)
		}
		if spec == home || slices.ContainsFunc(spec.Sections, (*report.Section).HasResults) {
			shown = append(shown, spec)
		}
		hasFiles := slices.ContainsFunc(spec.Sections, func(s *report.Section) bool { return s.Present != nil })
		if spec == home || hasFiles || (len(spec.Lent) > 0 && u.relations[spec] != same && u.locate(spec) != "") {
			m.Specs = append(m.Specs, spec)
		}
	}
	return Update{shown, outdir.Change{Remove: u.unwanted(), Precious: u.precious}, u.outdated(home)}
}

// outdated warns of each changed output that a spec other than home overlays.
func (u *update) outdated(home *report.Spec) (warnings []string) {
	for _, s := range home.Sections {
		if u.results[s.ID].Section != s {
			continue
		}
		for _, f := range s.Files {
			for _, spec := range u.specs {
				if spec != home && spec.Sections != nil && slices.Contains(spec.Reads, f.Name) && u.dir.Hash(f.Name) != f.SHA256 {
					warnings = append(warnings, u.dir.Path(f.Name)+" has changed, and "+spec.Name+" overlays it; run that spec again")
				}
			}
		}
	}
	return warnings
}

// complete enters a section in the manifest, and gives one that was not run its
// state. The plan knows the present wording only of the sections at home.
func (u *update) complete(s *report.Section, atHome bool, m *Manifest) {
	if r, ran := u.results[s.ID]; ran && r.Section == s {
		m.Experiments, m.Outputs = append(m.Experiments, r.Record), append(m.Outputs, s.Files...)
		return
	}
	m.Outputs = append(m.Outputs, u.inspect(s)...)
	i := slices.IndexFunc(u.plan.Experiments, func(e *plan.Experiment) bool { return atHome && e.ID == s.ID })
	if !s.HasResults() {
		if i >= 0 {
			empty := report.EmptySection(u.plan.Experiments[i])
			s.Title, s.Topic = empty.Title, empty.Topic
		}
		s.Body, s.Verdicts, s.Failed, s.Notice = "", nil, 0, "has no results in this folder"
		return
	}
	record, recorded := u.recordOf(s)
	if recorded {
		m.Experiments = append(m.Experiments, record)
	}
	switch {
	case s.Body == "":
		s.Notice = "has lost its description and verdicts to a change in " + SummaryFile
	case i >= 0 && s.Fingerprint != report.Fingerprint(u.plan.Experiments[i]):
		s.Notice = "was made from a spec that differs from the present one"
	case recorded && record.Code != m.Code:
		s.Notice = cmp.Or(s.Notice, "was computed by another version of harqlab")
	}
}

// unwanted returns the files of the replaced sections that no section has now.
func (u *update) unwanted() []string {
	wanted := map[string]bool{}
	for _, s := range u.specs.Sections() {
		for _, f := range s.Files {
			wanted[f.Name] = true
		}
	}
	var names []string
	for _, s := range u.replaced {
		for _, f := range s.Files {
			if !wanted[f.Name] && !isReportFile(f.Name) {
				names = append(names, f.Name)
			}
		}
	}
	return names
}

// precious applies the package's rule. A file that only another spec reads may
// be brought up to date, but not removed.
func (u *update) precious(f outdir.File, removing bool) string {
	why := u.Edited(f, removing)
	switch other, taken := u.others[f.Name]; {
	case isInput(u.plan, u.dir.Path(f.Name)):
		why = "is read by this run"
		if !removing {
			why += " (its overlay shows the earlier numbers until you run again)"
		}
	case removing && u.isRead(f.Name):
		why = "is read by another spec"
	case taken && why == "":
		why = "was written by another spec (" + other + ")"
	}
	if removing && why != "" {
		return "belongs to no experiment now, but " + why
	}
	return why
}

func (l *Ledger) isRead(name string) bool {
	return slices.ContainsFunc(l.specs, func(spec *report.Spec) bool { return slices.Contains(spec.Reads, name) })
}
