package table

import (
	"bufio"
	"context"
	"encoding/csv"
	"io"
	"math"
	"strings"

	"harqlab/internal/study/metric"
	"harqlab/internal/study/param"
	"harqlab/internal/study/scenario"
	"harqlab/internal/text/plain"
)

// WriteCSV writes a header, then a row for each point with its parameters, its
// metrics, its status and its warnings. A cell is empty where there is no value.
func (t *Table) WriteCSV(ctx context.Context, w io.Writer) error {
	parameters, metrics, limits := t.columns()
	row := []string{"experiment", "series"}
	for _, id := range parameters {
		row = append(row, id.String())
	}
	for _, m := range metrics {
		row = append(row, m.Name)
	}
	if limits {
		row = append(row, "active_limits")
	}
	const buffer = 1 << 16 // package csv's own would make a system call for each long row
	out := csv.NewWriter(bufio.NewWriterSize(w, buffer))
	err := out.Write(append(row, "status", "warnings"))

	var label string
	var s scenario.Scenario
	var numbers numberCells
	for i := 0; i < t.Len() && err == nil; i++ {
		if i%t.SeriesLength() == 0 {
			label = Text(plain.Text(t.SeriesOf(i).Label))
		}
		p := t.pointIn(&s, i)
		row = append(row[:0], t.ID, label)
		for _, id := range parameters {
			row = append(row, p.Scenario.Settings[id].String())
		}
		row = numbers.appendCells(row, p, metrics)
		if limits {
			row = append(row, strings.Join(p.Result.ActiveNames(), " "))
		}
		remarks := t.remarks(i)
		if p.Result.Outcome != scenario.OK {
			remarks = remarks[1:] // the status
		}
		row = append(row, p.Result.Status(), strings.Join(remarks, " | "))
		if err = ctx.Err(); err == nil {
			err = out.Write(row)
		}
	}
	if err != nil {
		return err
	}
	out.Flush()
	return out.Error()
}

// numberCells formats the numbers of a row, which in a long sweep are most of the
// work, with one allocation for them all.
type numberCells struct {
	text []byte
	ends []int
}

func (c *numberCells) appendCells(row []string, p metric.Point, metrics []*metric.Metric) []string {
	c.text, c.ends = c.text[:0], c.ends[:0]
	for _, m := range metrics {
		c.text = appendNumber(c.text, m.Value(p))
		c.ends = append(c.ends, len(c.text))
	}
	all, start := string(c.text), 0
	for _, end := range c.ends {
		row, start = append(row, all[start:end]), end
	}
	return row
}

// IsCSV reports whether the start of a file is that of an experiment's table.
func IsCSV(id, start string) bool {
	header, rows, _ := strings.Cut(start, "\n")
	return strings.HasPrefix(header, "experiment,series,") && strings.HasPrefix(rows, id+",")
}

// Number returns the cell for a number: all its digits, or nothing unless it is finite.
func Number(x float64) string { return string(appendNumber(nil, x)) }

func appendNumber(text []byte, x float64) []byte {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return text
	}
	return param.AppendFormat(text, x)
}

// Text returns the cell for a user's text. An apostrophe in front keeps a
// spreadsheet from running it as a formula.
func Text(text string) string {
	if text != "" && strings.ContainsRune("=+-@'", rune(text[0])) {
		return "'" + text
	}
	return text
}

// FromText undoes [Text].
func FromText(cell string) string { return strings.TrimPrefix(cell, "'") }
