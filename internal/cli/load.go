package cli

import (
	"errors"
	"io/fs"
	"os"
	"path"
	"slices"
	"strings"

	"harqlab/experiments"
	"harqlab/internal/study/plan"
)

// load reads the spec that is named, or else the default one.
func load(args []string, options experiments.Options, embedded Embedded) (p *plan.Plan, err error) {
	if len(args) > 0 {
		p, err = experiments.Load(args[0], options)
	} else if _, absent := os.Lstat(defaultSpec); errors.Is(absent, fs.ErrNotExist) {
		p, err = loadBuiltIn(options, embedded.Specs)
	} else {
		p, err = experiments.Load(defaultSpec, options)
	}
	if err != nil {
		return nil, inputErrors{err}
	}
	return p, nil
}

// loadBuiltIn reads the spec that the program carries. A user's study gets in
// there if it is named like the shipped ones, but its overlay files do not. So
// a study that cannot be read is left out, with a warning.
func loadBuiltIn(options experiments.Options, specs fs.FS) (*plan.Plan, error) {
	options.FS = specs
	p, err := experiments.Load(defaultSpec, options)
	if err == nil {
		return p, nil
	}
	_, faults := experiments.Load(defaultSpec, experiments.Options{FS: specs})
	if faults == nil { // the options are at fault
		return nil, err
	}
	studies, _ := fs.Glob(specs, "*/*")
	broken := slices.DeleteFunc(studies, func(name string) bool { return !strings.Contains(faults.Error(), path.Base(name)+":") })
	options.FS = without{specs, broken}
	if p, err = experiments.Load(defaultSpec, options); err == nil {
		p.Warnings = append(p.Warnings, "the built-in spec leaves out what it cannot read: "+strings.Join(broken, ", "))
	}
	return p, err
}

// without is a file system whose folders do not list some files.
type without struct {
	fs.FS
	hidden []string
}

func (w without) ReadDir(folder string) ([]fs.DirEntry, error) {
	entries, err := fs.ReadDir(w.FS, folder)
	return slices.DeleteFunc(entries, func(e fs.DirEntry) bool { return slices.Contains(w.hidden, path.Join(folder, e.Name())) }), err
}
