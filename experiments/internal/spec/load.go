// Package spec is the reader behind [harqlab/experiments.Load]. It walks the
// YAML tree key by key, and collects every fault with its place.
package spec

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"

	"harqlab/internal/study/param"
	"harqlab/internal/study/plan"
	"harqlab/internal/text/suggest"
	"harqlab/internal/text/textfile"
)

// Options change what a spec says. The zero Options leave it as it is.
type Options struct {
	// FS holds the spec and the files that it names. If it is nil, they are on disk.
	FS fs.FS
	// Only lists the ids of the experiments to run, or is nil for all.
	Only []string
	// Set holds NAME=VALUE pairs that replace the spec's defaults and set in
	// the experiments to run.
	Set []string
}

// Load reads the spec at path, with everything that it includes, for package
// pipeline to run. Every error is about the input, and is a [*plan.LoadError].
func Load(path string, options Options) (*plan.Plan, error) {
	l := &loader{
		options: options, files: disk{}, root: path, plan: &plan.Plan{},
		experimentIDs: map[string]position{}, claimIDs: map[string]position{},
	}
	if options.FS != nil {
		l.files = embedded{options.FS}
	}
	l.readOverrides()
	l.readFile(path, &node{at: position{file: path}}, inheritance{})
	l.warnOfNearMisses()
	if l.count == 0 {
		l.checkSelection()
		l.checkFindings()
	}
	l.plan.Warnings = append(l.plan.Warnings, l.doubts...)
	slices.Sort(l.plan.Inputs)
	l.plan.Path, l.plan.Inputs = l.files.absolute(path), slices.Compact(l.plan.Inputs)
	if l.count > 0 {
		return nil, &plan.LoadError{Err: &l.problems, Inputs: l.plan.Inputs}
	}
	return l.plan, nil
}

// loader is the state shared by all the files of a spec.
type loader struct {
	problems
	options  Options
	files    files
	root     string
	override layer
	plan     *plan.Plan

	reading, read           []string // identities of the files open now, and of all so far
	experimentIDs, claimIDs map[string]position
	missed                  []nearMiss
	sweepValues, points     int // spent so far
}

// inheritance is what the top of a file passes on to its experiments, and to
// the files that it includes.
type inheritance struct {
	defaults    layer
	topic       string
	acknowledge []string
	figure      map[string]*node
}

// inherit adds the keys topic, acknowledge and figure, of a file or an experiment, to
// what it inherits.
func (l *loader) inherit(from inheritance, f map[string]*node) inheritance {
	from.topic = cmp.Or(l.text("topic", f["topic"], maxLabelLength), from.topic)
	from.figure = l.inheritFigure(from.figure, f["figure"])
	from.acknowledge = slices.Clone(from.acknowledge)
	for _, piece := range l.verbatims("acknowledge", f["acknowledge"]) {
		if piece = strings.TrimSpace(piece); !slices.Contains(from.acknowledge, piece) {
			from.acknowledge = append(from.acknowledge, piece)
		}
	}
	return from
}

// input notes a file or folder as one that the plan depends on, and returns its path.
func (l *loader) input(path string) string {
	if absolute := l.files.absolute(path); absolute != "" {
		l.plan.Inputs = append(l.plan.Inputs, absolute)
	}
	return path
}

func (l *loader) readOverrides() {
	for _, pair := range l.options.Set {
		name, text, ok := strings.Cut(pair, "=")
		at := position{file: "--set " + pair}
		k, err := param.LookupKey(strings.ReplaceAll(strings.TrimSpace(name), "-", "_"))
		switch {
		case !ok:
			l.add(at, "write NAME=VALUE, such as rho=0.9")
		case err != nil:
			l.add(at, err.Error())
		case l.override.has(k, func(a, b param.Key) bool { return a == b || (b.Round > 0 && same(a, b)) }):
			l.add(at, k.String()+" is set twice")
		default:
			v, err := k.Def().Parse(text)
			if err != nil {
				l.add(at, err.Error())
				v = param.Value{}
			}
			l.override = append(l.override, given{k, v, at})
		}
	}
}

// readFile reads a spec, then those that it includes. from is where it was named.
func (l *loader) readFile(path string, from *node, inherited inheritance) {
	identity := l.files.identity(path)
	switch {
	case slices.Contains(l.reading, identity):
		l.fail(from, "include cycle: %s is already being read", path)
		return
	case slices.Contains(l.read, identity):
		return
	case len(l.read) == maxFiles:
		l.fail(from, "the spec exceeds the limit of %d files", maxFiles)
		return
	}
	l.reading, l.read = append(l.reading, identity), append(l.read, identity)
	defer func() { l.reading = l.reading[:len(l.reading)-1] }()

	text, err := l.files.read(l.input(path), maxFileBytes)
	if err != nil {
		l.addFrom(err, from, "include")
		return
	}
	before := l.problems.count
	if root := parseYAML(path, text, &l.problems); root != nil {
		l.readSpec(root, inherited)
	}
	if l.problems.count > before {
		reportPasting(path, text, &l.problems)
	}
}

func (l *loader) readSpec(n *node, inherited inheritance) {
	if !l.knownVersion(n) {
		return
	}
	f := l.fields(specObject, n)
	title, about := l.text("title", f["title"], maxLabelLength), l.text("about", f["about"], maxTextLength)
	if len(l.reading) == 1 {
		l.plan.Title, l.plan.About = title, about
	}
	l.plan.Notes = append(l.plan.Notes, l.texts("notes", f["notes"])...)
	inherited = l.inherit(inherited, f)
	inherited.defaults = inherited.defaults.under(l.layer("defaults", f["defaults"]))
	for _, item := range l.items("findings", f["findings"], maxEntries) {
		text := l.text("findings", item, maxTextLength)
		l.plan.Findings = append(l.plan.Findings, plan.Finding{Text: text, File: item.at.file, Line: item.at.line, Column: item.at.column})
	}

	for _, item := range l.items("experiments", f["experiments"], maxExperiments-len(l.plan.Experiments)) {
		l.plan.Experiments = append(l.plan.Experiments, l.readExperiment(item, inherited))
	}
	for _, item := range l.items("include", f["include"], maxFiles) {
		for _, path := range l.included(item, inherited.acknowledge) {
			l.readFile(path, item, inherited)
		}
	}
	if n.kind == mapping && f["experiments"] == nil && f["include"] == nil {
		l.fail(n, "a spec needs the key experiments, or include")
	}
}

// formatVersion is the version of the spec format.
const formatVersion = 1

// knownVersion reports whether the keys mean what this program takes them to.
func (l *loader) knownVersion(spec *node) bool {
	for _, e := range spec.entries {
		if e.key.text != "version" {
			continue
		}
		if version, ok := l.number("version", e.value); ok && version != formatVersion {
			l.fail(e.value, "unknown version %s; this harqlab reads version %d", e.value.text, formatVersion)
			return false
		}
	}
	return true
}

func (l *loader) checkSelection() {
	var ids []string
	for _, e := range l.plan.Experiments {
		ids = append(ids, e.ID)
	}
	for _, id := range l.options.Only {
		if !slices.Contains(ids, id) {
			l.add(position{file: "--only"}, suggest.Unknown("experiment", id, ids))
		}
	}
}

// spend charges points to an account, and reports whether the limit allows it.
func (l *loader) spend(account *int, points int, n *node) bool {
	if points > maxPoints-*account {
		l.fail(n, "the spec exceeds the limit of %d points", maxPoints)
		return false
	}
	*account += points
	return true
}

// addFrom reports the errors of reading another file: each at its own line if
// it has one, or else at the node that names the file.
func (l *loader) addFrom(err error, from *node, key string) {
	if joined, ok := err.(interface{ Unwrap() []error }); ok {
		for _, one := range joined.Unwrap() {
			l.addFrom(one, from, key)
		}
		return
	}
	placed, ok := errors.AsType[*textfile.Error](err)
	switch {
	case ok && (placed.Line > 0 || from.at.line == 0):
		l.add(position{placed.File, placed.Line, placed.Column}, placed.Cause)
	case from.at.line == 0:
		l.add(from.at, err.Error())
	default:
		l.add(from.at, fmt.Sprintf("%s: %v", key, err))
	}
}

// place words a position for a warning, which the report keeps, and which must
// so not depend on where the spec lies.
func (l *loader) place(at position) string {
	if at.line == 0 {
		return at.file
	}
	return fmt.Sprintf("%s:%d", l.relative(at.file), at.line)
}

// relative returns a file's path from the folder of the spec, with slashes.
func (l *loader) relative(path string) string {
	if short, err := filepath.Rel(filepath.Dir(l.root), path); err == nil {
		path = short
	}
	return filepath.ToSlash(path)
}
