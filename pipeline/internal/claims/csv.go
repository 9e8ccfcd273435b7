package claims

import (
	"bytes"
	"encoding/csv"
	"math"
	"slices"
	"strconv"
	"strings"

	"harqlab/internal/study/plan"
	"harqlab/pipeline/internal/table"
)

var header = []string{
	"id", "model", "score", "verdict", "expected", "measured",
	"check", "metric", "experiment", "headline", "statement", "source", "evidence",
}

// CSV returns claims.csv: a header, and a row for each decision, with
// mathematical signs spelt in ASCII.
func CSV(decisions []Decision) []byte { return encode(decisions, ascii) }

// UnicodeCSV is [CSV] with every sign as it is, as the first release wrote the file.
func UnicodeCSV(decisions []Decision) []byte {
	return encode(decisions, func(text string) string { return text })
}

func encode(decisions []Decision, spell func(string) string) []byte {
	rows := [][]string{header}
	for _, f := range decisions {
		rows = append(rows, []string{
			f.ID, f.Model, f.Score, string(f.Verdict), string(f.Expected), table.Number(f.Measured),
			string(f.Check), f.Metric, f.Experiment, strconv.FormatBool(f.Headline),
			table.Text(spell(f.Statement)), table.Text(spell(f.Source)), table.Text(spell(f.Evidence)),
		})
	}
	var text bytes.Buffer
	_ = csv.NewWriter(&text).WriteAll(rows) // a bytes.Buffer takes everything
	return text.Bytes()
}

// IsCSV reports whether the start of a file is that of claims.csv.
func IsCSV(start string) bool { return strings.HasPrefix(start, strings.Join(header[:6], ",")) }

// FromCSV undoes [UnicodeCSV]. It returns nothing for any other text.
func FromCSV(text []byte) []Decision {
	rows, err := csv.NewReader(bytes.NewReader(text)).ReadAll()
	if err != nil || len(rows) == 0 || !slices.Equal(rows[0], header) {
		return nil
	}
	var decisions []Decision
	for _, r := range rows[1:] {
		measured, err := strconv.ParseFloat(r[5], 64)
		if err != nil {
			measured = math.NaN()
		}
		decisions = append(decisions, Decision{
			ID: r[0], Model: r[1], Score: r[2], Verdict: plan.Verdict(r[3]), Expected: plan.Verdict(r[4]), Measured: measured,
			Check: plan.Check(r[6]), Metric: r[7], Experiment: r[8], Headline: r[9] == "true",
			Statement: table.FromText(r[10]), Source: table.FromText(r[11]), Evidence: table.FromText(r[12]),
		})
	}
	return decisions
}
