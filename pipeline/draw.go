package pipeline

import (
	"context"
	"fmt"
	"io"

	"golang.org/x/sync/errgroup"

	"harqlab/figures"
	"harqlab/internal/study/plan"
	"harqlab/pipeline/internal/chart"
	"harqlab/pipeline/internal/claims"
	"harqlab/pipeline/internal/digest"
	"harqlab/pipeline/internal/ledger"
	"harqlab/pipeline/internal/outdir"
	"harqlab/pipeline/internal/report"
	"harqlab/pipeline/internal/table"
)

// filesOf returns the names of an experiment's files.
func filesOf(e *plan.Experiment) []string {
	names := []string{report.TableFile(e.ID)}
	for _, format := range chart.Formats(e) {
		names = append(names, pictureFile(e, format))
	}
	return names
}

func pictureFile(e *plan.Experiment, format figures.Format) string {
	return e.ID + "." + string(format)
}

// drawing is an experiment whose files are staged, or unchanged and in place.
type drawing struct {
	ledger.Result
	unchanged bool
}

// drawAll draws each table whose files would differ from those in the folder.
// They follow from the table, with its experiment, and from the program alone.
func (r *run) drawAll(ctx context.Context, stage *outdir.Stage, earlier *ledger.Ledger) ([]drawing, error) {
	drawings := make([]drawing, len(r.tables))
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(r.Jobs)
	for i, t := range r.tables {
		group.Go(func() (err error) {
			d, inputs := &drawings[i], r.maker()+digest.Of(t)
			if r.Cache != "" && programHash() != "" {
				if d.Result, d.unchanged = earlier.Reuse(t.ID, inputs); d.unchanged {
					return nil
				}
			}
			if d.Result, err = r.draw(ctx, stage, t); err == nil {
				d.Stamp(inputs)
			}
			return err
		})
	}
	return drawings, group.Wait()
}

// draw stages an experiment's table and figure, and decides its claims.
func (r *run) draw(ctx context.Context, stage *outdir.Stage, t *table.Table) (ledger.Result, error) {
	file, err := stage.Stream(report.TableFile(t.ID), func(w io.Writer) error { return t.WriteCSV(ctx, w) })
	if err != nil {
		return ledger.Result{}, err
	}
	figure, undrawn, err := chart.Draw(t)
	if err != nil {
		return ledger.Result{}, fmt.Errorf("drawing %s: %w", t.ID, err)
	}
	warnings := append(t.Warnings(), undrawn...)
	section := report.NewSection(t, claims.Decide(t), warnings)
	section.Files, section.Present = []outdir.File{file}, filesOf(t.Experiment)
	for _, format := range chart.Formats(t.Experiment) {
		picture, err := figure.Render(format)
		if err != nil {
			return ledger.Result{}, fmt.Errorf("drawing %s: %w", t.ID, err)
		}
		name := pictureFile(t.Experiment, format)
		if name == report.FigureFile(t.ID) {
			picture = report.WithPoints(picture, figure.Locate(mostLocated(t.Experiment)))
			section.SVG = picture
		}
		if file, err = stage.Write(name, picture); err != nil {
			return ledger.Result{}, err
		}
		section.Files = append(section.Files, file)
	}
	return ledger.Result{Section: section, Record: r.record(t.Experiment, section.Fingerprint, warnings)}, nil
}

// mostLocated returns how many points of a series the report gives values for.
// More would lie closer together than a pointer can aim, and swell the SVG.
func mostLocated(e *plan.Experiment) int {
	const alongCurve, inHeatMap = 250, 50 * 50
	if len(e.Sweeps) > 1 {
		return inHeatMap
	}
	return alongCurve
}
