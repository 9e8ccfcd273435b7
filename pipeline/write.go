package pipeline

import (
	"context"
	"fmt"
	"io"
	"slices"

	"golang.org/x/sync/errgroup"

	"harqlab/figures"
	"harqlab/pipeline/internal/chart"
	"harqlab/pipeline/internal/claims"
	"harqlab/pipeline/internal/outdir"
	"harqlab/pipeline/internal/report"
	"harqlab/pipeline/internal/table"
)

// The files of the run as a whole.
const (
	claimsFile   = "claims.csv"
	summaryFile  = "summary.md"
	pageFile     = "index.html"
	manifestFile = "manifest.json"
)

var formats = []figures.Format{figures.SVG, figures.PNG, figures.PDF}

// filesOf returns the names of an experiment's files. The table comes first,
// since it is what marks the others as harqlab's.
func filesOf(id string) []string {
	names := []string{id + ".csv"}
	for _, format := range formats {
		names = append(names, id+"."+string(format))
	}
	return names
}

// drawing is an experiment whose files are staged.
type drawing struct {
	section  *report.Section
	outputs  []output
	warnings []string
}

// write stages every output, then puts all of them in place. It returns the
// findings of the experiments that were run.
func (r *run) write(ctx context.Context, earlier *earlier) ([]claims.Finding, error) {
	stage, err := outdir.NewStage(r.Out)
	if err != nil {
		return nil, err
	}
	defer stage.Discard()
	drawings, err := r.drawAll(ctx, stage)
	if err != nil {
		return nil, err
	}

	summary, m := &report.Report{Plan: r.plan}, r.newManifest()
	var staged []output
	var findings []claims.Finding
	for _, e := range r.plan.Experiments {
		if e.Skipped {
			summary.Sections = append(summary.Sections, earlier.carryOver(e, m))
			continue
		}
		d := drawings[0]
		drawings = drawings[1:]
		for _, warning := range d.warnings {
			r.log.line("warning: " + e.ID + ": " + warning)
		}
		summary.Sections, m.Experiments = append(summary.Sections, d.section), append(m.Experiments, r.record(e, d.section.Spec))
		staged, findings = append(staged, d.outputs...), append(findings, d.section.Findings...)
	}
	names, err := stageReport(stage, summary, m, staged)
	if err != nil {
		return nil, err
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	earlier.removeObsolete(r.plan, r.log)
	return findings, stage.Commit(names)
}

// stageReport adds the files of the run as a whole to those of the
// experiments, and returns the names of all, with the manifest last.
func stageReport(stage *outdir.Stage, summary *report.Report, m *manifest, staged []output) ([]string, error) {
	page, err := summary.HTML()
	if err != nil {
		return nil, err
	}
	for _, file := range []struct {
		name    string
		content []byte
	}{{claimsFile, claims.CSV(summary.Findings())}, {summaryFile, summary.Markdown()}, {pageFile, page}} {
		hash, err := stage.Write(file.name, file.content)
		if err != nil {
			return nil, err
		}
		staged = append(staged, output{file.name, hash})
	}
	m.Outputs = slices.Concat(m.Outputs, staged)
	if _, err := stage.Stream(manifestFile, m.finish); err != nil {
		return nil, err
	}
	var names []string
	for _, o := range staged {
		names = append(names, o.File)
	}
	return append(names, manifestFile), nil
}

func (r *run) drawAll(ctx context.Context, stage *outdir.Stage) ([]drawing, error) {
	drawings := make([]drawing, len(r.tables))
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(r.Jobs)
	for i, t := range r.tables {
		group.Go(func() (err error) {
			drawings[i], err = draw(ctx, stage, t)
			return err
		})
	}
	return drawings, group.Wait()
}

// draw stages an experiment's table and figure, and decides its claims.
func draw(ctx context.Context, stage *outdir.Stage, t *table.Table) (drawing, error) {
	names := filesOf(t.ID)
	hash, err := stage.Stream(names[0], func(w io.Writer) error { return t.WriteCSV(ctx, w) })
	if err != nil {
		return drawing{}, err
	}
	figure, undrawn := chart.Build(t)
	d := drawing{outputs: []output{{names[0], hash}}, warnings: append(t.Warnings(), undrawn...)}
	d.section = report.NewSection(t, claims.Decide(t), d.warnings)
	d.section.CSVHash = hash
	for i, format := range formats {
		picture, err := figures.Render(figure, format)
		if err != nil {
			return drawing{}, fmt.Errorf("drawing %s: %w", t.ID, err)
		}
		if hash, err = stage.Write(names[i+1], picture); err != nil {
			return drawing{}, err
		}
		d.outputs = append(d.outputs, output{names[i+1], hash})
		if format == figures.SVG {
			d.section.SVG, d.section.SVGHash = picture, hash
		}
	}
	return d, nil
}
