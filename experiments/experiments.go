// Package experiments reads and checks specs: the YAML files that describe
// sweeps, figures and claims. Beside it stand the studies beyond the paper.
//
// Whatever is ambiguous or wrong is refused, and every fault is reported at
// once, each on a line of its own as file:line:column: cause.
package experiments

import (
	"io/fs"

	"harqlab/experiments/internal/spec"
	"harqlab/internal/study/plan"
)

// Plan is a spec that has been read and checked, ready for
// [harqlab/pipeline.Run].
type Plan = plan.Plan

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

// Load reads the spec at path, with everything that it includes. Every error
// is about the input.
func Load(path string, options Options) (*Plan, error) {
	return spec.Load(path, spec.Options(options))
}

// Schema returns a JSON Schema of the spec format, for completion in an
// editor. It knows the standard spellings; [Load] takes more, and checks more.
func Schema() []byte { return spec.Schema() }
