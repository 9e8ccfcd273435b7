package spec

import (
	"cmp"
	"flag"
	"fmt"
	"os"
	"regexp"
	"strings"
	"testing"

	"harqlab/internal/study/metric"
	"harqlab/internal/study/param"
	"harqlab/internal/text/plain"
)

var update = flag.Bool("update", false, "rewrite the generated files under docs/")

func TestGeneratedDocs(t *testing.T) {
	for path, want := range map[string]string{"../../../docs/harqlab.schema.json": string(Schema()), "../../../docs/reference.md": referencePage()} {
		if *update {
			if err := os.WriteFile(path, []byte(want), 0o666); err != nil {
				t.Fatal(err)
			}
		}
		if got, err := os.ReadFile(path); err != nil || string(got) != want {
			t.Errorf("%s is out of date; run 'make docs' (%v)", path, err)
		}
	}
}

// Every YAML block of the manual that is a whole spec must be a valid one.
func TestSpecsInTheManual(t *testing.T) {
	block := regexp.MustCompile("(?s)```yaml\n(version: 1\n.*?)```")
	for _, path := range []string{"../../../README.md", "../../../docs/spec.md", "../../../docs/claims.md", "../../../docs/figures.md"} {
		page, err := os.ReadFile(path)
		specs := block.FindAllStringSubmatch(string(page), -1)
		if err != nil || specs == nil {
			t.Fatalf("%s has no spec (%v)", path, err)
		}
		for _, m := range specs {
			if _, err := loadFiles(Options{}, "spec.yaml", m[1], "mine.csv", "epsilon,eta\n0.01,0.2\n"); err != nil {
				t.Errorf("%s: %v", path, err)
			}
		}
	}
}

type markdown struct{ strings.Builder }

func (m *markdown) table(heading string, columns ...string) {
	fmt.Fprintf(m, "\n%s\n\n", heading)
	m.row(columns...)
	m.WriteString("|" + strings.Repeat(" --- |", len(columns)) + "\n")
}

func (m *markdown) row(cells ...string) {
	m.WriteString("| " + strings.ReplaceAll(strings.Join(cells, " | "), "*", `\*`) + " |\n")
}

func code(name string) string { return "`" + name + "`" }

func referencePage() string {
	var m markdown
	m.WriteString("<!-- Written by 'make docs' from the declarations in the code. -->\n\n# Reference\n\n" +
		"Every name that a spec can use. [Writing a spec](spec.md) shows how they fit together.\n")
	listParameters(&m)
	listMetrics(&m)
	m.WriteString("\n## Keys\n")
	for _, o := range objects {
		listKeys(&m, o)
	}
	listLimits(&m)
	return m.String()
}

func listParameters(m *markdown) {
	m.WriteString("\n## Parameters\n\nThe same word is a YAML key, a CSV column, a JSON field and, with `-` for `_`, a flag.\n")
	for _, topic := range param.Topics() {
		m.table("### "+string(topic), "Name", "Symbol", "Meaning", "Values", "Default")
		for id := range param.All() {
			if p := id.Def(); p.Topic == topic {
				m.row(code(p.Name), plain.Text(p.Symbol), p.Help, domain(p), cmp.Or(p.Default, p.Otherwise))
			}
		}
	}
}

func domain(p *param.Parameter) string {
	text := p.Domain()
	if p.Unset != "" && !p.Open {
		text += "; or " + code(p.Unset)
	}
	if p.Stem != "" {
		text += "; one round is " + code(p.Stem+"_2")
	}
	return text
}

func listMetrics(m *markdown) {
	m.WriteString("\n## Metrics\n\nA metric, or a numeric parameter, can stand on an axis, in a reference, in a claim and in `key_values`.\n`throughput` is another name for `spectral_efficiency`.\n")
	for kind, heading := range []string{
		metric.Standard:   "### In every table",
		metric.Optional:   "### Where they are used\n\nA table has one of these if its experiment names it, or uses a parameter that calls for it.",
		metric.PerRound:   "### For each round\n\nPlot these with `x: round`, or name one round, as in `power_2`, `power_db_2` and `round_outage_2`.",
		metric.Comparison: "### Against a baseline",
		metric.Formula:    "### Formulas of the paper\n\nThey have a value only for the paper's problem, under Rayleigh fading at one antenna. The limits need `min_goodput`, and one gain for all rounds.",
	} {
		m.table(heading, "Name", "Unit", "Meaning")
		for _, x := range metric.All {
			if x.Kind == metric.Kind(kind) {
				m.row(code(x.Name), x.Unit, x.Help)
			}
		}
	}
}

func listKeys(m *markdown, o *object) {
	m.table("### "+strings.ToUpper(o.name[:1])+o.name[1:], "Key", "Meaning")
	for _, k := range o.keys {
		help, shape := k.help, k.shape
		if k.required {
			help = "Required. " + help
		}
		if shape.AnyOf != nil {
			shape = shape.AnyOf[0]
		}
		if len(shape.Enum) > 2 {
			help += " Names: " + strings.Join(shape.Enum, ", ") + "."
		}
		m.row(code(k.name), help)
	}
}

func listLimits(m *markdown) {
	m.table("## Limits\n\nPast a limit, a spec is refused before anything is computed. The table of parameters gives the limit on `samples`.", "What", "Limit")
	for _, l := range []struct {
		what  string
		limit int
	}{
		{"Bytes in a spec file", maxFileBytes}, {"Files in a spec", maxFiles}, {"Levels of nesting", maxDepth},
		{"Values in a file, with aliases expanded", maxNodes}, {"Experiments", maxExperiments},
		{"Points in all experiments", maxPoints}, {"Series in an experiment", maxSeries}, {"Panels in a figure", maxPanels},
		{"Claims, overlays, references or notes in one list", maxEntries},
		{"Characters in a title or label", maxLabelLength}, {"Characters in a caption, note or statement", maxTextLength},
		{"Errors reported at once", maxErrors},
	} {
		m.row(l.what, fmt.Sprint(l.limit))
	}
}
