package pipeline

import (
	"cmp"
	"context"
	"errors"
	"io"
	"slices"
	"strings"
	"time"

	"harqlab/pipeline/internal/claims"
	"harqlab/pipeline/internal/ledger"
	"harqlab/pipeline/internal/outdir"
	"harqlab/pipeline/internal/report"
)

// changeFolder takes an output folder for itself, lets prepare stage a change
// from the folder's ledger, and commits it. Everything that a change rests on
// is so read while no other run can write.
func changeFolder(ctx context.Context, dir outdir.Dir, log *log, prepare func(*outdir.Stage, *ledger.Ledger) (outdir.Change, error)) (removed []string, err error) {
	const attempts = 3
	attempt := func() error {
		stage, err := outdir.Lock(ctx, dir, func() { log.line("waiting for another run that writes to " + string(dir)) })
		if err != nil {
			return err
		}
		defer stage.Release()
		change, err := prepare(stage, ledger.Read(dir))
		if err != nil {
			return err
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		outcome, err := stage.Commit(change)
		for _, warning := range outcome.Warnings {
			log.line("warning: " + warning)
		}
		removed = outcome.Removed
		return err
	}
	for range attempts {
		if err = attempt(); !errors.Is(err, outdir.ErrDisplaced) {
			break
		}
	}
	return removed, err
}

// write brings the output folder up to date with the run's tables, and puts a
// stamp, which may be empty, in the manifest.
func (r *run) write(ctx context.Context, stamp string) (drawings []drawing, err error) {
	var update ledger.Update
	removed, err := changeFolder(ctx, outdir.Dir(r.Out), r.log, func(stage *outdir.Stage, earlier *ledger.Ledger) (outdir.Change, error) {
		if drawings, err = r.drawAll(ctx, stage, earlier); err != nil {
			return outdir.Change{}, err
		}
		results := map[string]ledger.Result{}
		var staged []outdir.File
		for _, d := range drawings {
			if results[d.Section.ID] = d.Result; !d.unchanged {
				staged = append(staged, d.Section.Files...)
			}
		}
		m := r.newManifest()
		m.Stamp = stamp
		update = earlier.Update(r.plan, results, m)
		reportFiles, err := stageReport(stage, update.Report, m)
		update.Change.Place = append(staged, reportFiles...)
		return update.Change, err
	})
	if err != nil {
		return nil, err
	}
	for _, warning := range update.Warnings {
		r.log.line("warning: " + warning)
	}
	if removed != nil {
		r.log.line("removed the outputs that the spec no longer has: " + strings.Join(removed, " "))
	}
	return drawings, nil
}

// stageReport stages the files of the folder as a whole, with the manifest last.
func stageReport(stage *outdir.Stage, summary report.Report, m *ledger.Manifest) ([]outdir.File, error) {
	verdicts, err := stage.Write(ledger.ClaimsFile, claims.CSV(summary.Verdicts()))
	if err != nil {
		return nil, err
	}
	page, errPage := stage.Stream(ledger.PageFile, summary.WriteHTML)
	text, errText := stage.Stream(ledger.SummaryFile, func(w io.Writer) error { return summary.WriteMarkdown(w, verdicts.SHA256) })
	if err := cmp.Or(errPage, errText); err != nil {
		return nil, err
	}
	staged := []outdir.File{verdicts, page, text}
	m.Outputs = append(m.Outputs, staged...)
	slices.SortFunc(m.Outputs, func(a, b outdir.File) int { return strings.Compare(a.Name, b.Name) })
	file, err := stageManifest(stage, m)
	return append(staged, file), err
}

// stageManifest notes the end of the run, and stages the manifest.
func stageManifest(stage *outdir.Stage, m *ledger.Manifest) (outdir.File, error) {
	m.Finished = time.Now().UTC()
	m.Seconds = m.Finished.Sub(m.Started).Seconds()
	return stage.Write(ledger.ManifestFile, m.Encode())
}
