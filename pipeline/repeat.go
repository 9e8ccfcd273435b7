package pipeline

import (
	"context"
	"errors"
	"fmt"
	"os"

	"harqlab/pipeline/internal/digest"
	"harqlab/pipeline/internal/ledger"
	"harqlab/pipeline/internal/outdir"
)

// stamp returns a hash of all that the run's outputs follow from, or "" if the
// run is to do everything afresh. It also covers the time of the cache's folder,
// so that a cache that has been deleted is filled again.
func (r *run) stamp() string {
	if r.Cache == "" || programHash() == "" {
		return ""
	}
	var cacheTime int64
	if info, err := os.Stat(r.Cache); err == nil {
		cacheTime = info.ModTime().UnixNano()
	}
	return outdir.HashOf(fmt.Appendln(nil, r.maker(), r.Cache, cacheTime, digest.Of(r.plan)))
}

// maker identifies the program and the processor.
func (r *run) maker() string { return programHash() + processor + r.Build.Code }

// errNoRepeat says that a run has work to do.
var errNoRepeat = errors.New("the run does not repeat the last")

// repeat ends a run whose stamp is that of the folder's last run, if every
// output is still as that run left it. It then writes the manifest alone, and
// otherwise returns errNoRepeat. seen is the ledger as read without the lock.
func (r *run) repeat(ctx context.Context, seen *ledger.Ledger) (drawings []drawing, err error) {
	stamp := r.stamp()
	if stamp == "" || seen.Last().Stamp != stamp {
		return nil, errNoRepeat
	}
	_, err = changeFolder(ctx, outdir.Dir(r.Out), r.log, func(stage *outdir.Stage, earlier *ledger.Ledger) (outdir.Change, error) {
		last := earlier.Last()
		if last.Stamp != stamp || !earlier.Untouched() {
			return outdir.Change{}, errNoRepeat
		}
		drawings = nil
		for _, e := range r.experiments {
			drawings = append(drawings, drawing{earlier.Result(e.ID), true})
		}
		r.counts = new(counts)
		r.counts.reused.Store(last.Computed + last.Reused)
		r.counts.cheap.Store(last.ByFormula)
		m := r.newManifest()
		m.Experiments, m.Outputs, m.Specs, m.Stamp = last.Experiments, last.Outputs, last.Specs, stamp
		file, err := stageManifest(stage, m)
		return outdir.Change{Place: []outdir.File{file}, Precious: earlier.Edited}, err
	})
	if err == nil {
		r.log.line(r.counts.String())
	}
	return drawings, err
}
