package ledger

import (
	"os"
	"path"
	"path/filepath"
	"slices"

	"harqlab/internal/study/plan"
	"harqlab/internal/text/plain"
	"harqlab/pipeline/internal/report"
)

// notOnDisk is the location of a spec that is built into a program.
const notOnDisk = "(built in)"

// describe returns what the report keeps of a plan, but for its sections.
func (l *Ledger) describe(p *plan.Plan) *report.Spec {
	spec := &report.Spec{Title: plain.Text(p.Title), About: plain.Text(p.About), Location: notOnDisk}
	for _, note := range p.Notes {
		spec.Notes = append(spec.Notes, plain.Text(note))
	}
	for _, f := range p.Findings {
		spec.Findings = append(spec.Findings, f.Text)
	}
	var files []string
	for _, e := range p.Experiments {
		files = append(files, e.File)
	}
	if p.Path != "" {
		spec.Name, spec.Location = filepath.Base(p.Path), relative(resolved(string(l.dir)), resolved(p.Path))
	} else if files != nil {
		spec.Name = files[0]
	}
	for _, input := range p.Inputs {
		if extension := filepath.Ext(input); extension == ".yaml" || extension == ".yml" { // these may hold no experiment
			files = append(files, relative(filepath.Dir(p.Path), input))
		}
		if name := filepath.Base(resolved(input)); sameFile(input, l.dir.Path(name)) && l.hashes[name] != nil {
			spec.Reads = append(spec.Reads, name)
		}
	}
	slices.Sort(files)
	spec.Includes = slices.DeleteFunc(slices.Compact(files), func(file string) bool { return file == spec.Name })
	return spec
}

// relation is how a spec on record stands to the one that is being run.
type relation int

const (
	// unrelated specs share only the folder.
	unrelated relation = iota
	// same is the spec itself, as it was when last run.
	same
	// included is a spec that the one being run includes.
	included
	// includer is a spec that includes the one being run.
	includer
)

func (l *Ledger) relate(recorded, present *report.Spec, p *plan.Plan) relation {
	file := l.locate(recorded)
	located := recorded.Location != "" && recorded.Location != notOnDisk && present.Location != notOnDisk
	includes := func(name string) bool {
		if file == "" {
			return !located && path.Base(name) == present.Name
		}
		return sameFile(filepath.Join(filepath.Dir(file), name), p.Path)
	}
	switch inPlace := sameFile(file, p.Path); {
	case located && inPlace, !located && resembles(recorded, present, p, inPlace):
		return same
	case !inPlace && isInput(p, file):
		return included
	case slices.ContainsFunc(recorded.Includes, includes):
		return includer
	}
	return unrelated
}

// locate returns the file of a spec on record, or "" if it cannot be found.
// With no location on record, it looks where a spec stands by default.
func (l *Ledger) locate(spec *report.Spec) string {
	file := filepath.FromSlash(spec.Location)
	if file == "" {
		file = filepath.Join("..", spec.Name)
	}
	if !filepath.IsAbs(file) {
		file = filepath.Join(resolved(string(l.dir)), file)
	}
	if info, err := os.Stat(file); err != nil || info.IsDir() {
		return ""
	}
	return file
}

// resembles decides whether two specs are one where no location can tell, as in
// a fresh clone. It asks for much, since taking two specs for one loses files,
// and the opposite mistake only leaves some behind.
func resembles(recorded, present *report.Spec, p *plan.Plan, inDefaultPlace bool) bool {
	shared := slices.ContainsFunc(p.Experiments, func(e *plan.Experiment) bool { return find(recorded.Sections, e.ID) != nil })
	lacksInclude := slices.ContainsFunc(recorded.Includes, func(file string) bool { return !slices.Contains(present.Includes, file) })
	return shared && recorded.Name == present.Name && recorded.Title == present.Title && (inDefaultPlace || !lacksInclude)
}

// isInput reports whether a plan was read from a file, by whatever path.
func isInput(p *plan.Plan, file string) bool {
	return slices.ContainsFunc(p.Inputs, func(input string) bool { return sameFile(input, file) })
}

func sameFile(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(infoA, infoB)
}

// resolved returns an absolute path without symbolic links, as far as it can.
func resolved(file string) string {
	if absolute, err := filepath.Abs(file); err == nil {
		file = absolute
	}
	if target, err := filepath.EvalSymlinks(file); err == nil {
		file = target
	}
	return file
}

// relative returns the path from a folder to a file, with slashes.
func relative(folder, file string) string {
	if short, err := filepath.Rel(folder, file); err == nil {
		file = short
	}
	return filepath.ToSlash(file)
}
