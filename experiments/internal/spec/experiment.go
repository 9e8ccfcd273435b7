package spec

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"harqlab/internal/study/metric"
	"harqlab/internal/study/param"
	"harqlab/internal/study/plan"
)

// draft is an experiment while it is read, with the place of each value.
type draft struct {
	*loader
	*plan.Experiment
	node *node

	fixed, swept, overrides, baseline layer
	curves                            []curve
	// sound is set once every point is known to be a scenario.
	sound bool
}

func (l *loader) readExperiment(n *node, inherited inheritance) *plan.Experiment {
	d := &draft{loader: l, Experiment: &plan.Experiment{}, node: n, fixed: inherited.defaults}
	d.File, d.Path = l.relative(n.at.file), l.files.absolute(n.at.file)
	f := d.fields(experimentObject, n)
	if n.kind != mapping {
		return d.Experiment
	}
	d.ID = d.readID(f["id"], l.experimentIDs)
	d.Skipped = l.options.Only != nil && !slices.Contains(l.options.Only, d.ID)
	if !d.Skipped {
		d.overrides, d.Overrides = l.override, l.override.settings().Pairs()
	}
	doubtsBefore := len(d.doubts)
	d.Title = d.text("title", f["title"], maxLabelLength)
	d.Caption = d.text("caption", f["caption"], maxTextLength)
	d.Notes = d.texts("notes", f["notes"])
	inherited = d.inherit(inherited, f)
	d.Topic, d.Acknowledge = inherited.topic, inherited.acknowledge
	d.Figure = d.figure(inherited.figure)

	d.readSweeps(f["sweep"])
	d.readSeries(f["series"])
	d.readFixed(f["set"], f["series"] != nil && f["series"].kind == mapping)
	if f["baseline"] != nil {
		d.baseline = d.layer("baseline", f["baseline"])
		d.Baseline = d.baseline.settings()
	}
	d.expand()

	d.readPanels(f["plot"], f["sweep"] != nil)
	d.readOverlays(f["overlay"])
	for _, item := range d.items("key_values", f["key_values"], maxPanels) {
		d.KeyValues = append(d.KeyValues, d.metric("key_values", item))
	}
	for _, item := range d.items("claims", f["claims"], maxEntries) {
		d.readClaim(item)
	}
	d.checkComparisons()
	d.LabelUnits()
	for _, doubt := range d.doubts[doubtsBefore:] {
		d.warn("%s", doubt)
	}
	d.doubts = d.doubts[:doubtsBefore]
	if d.count == 0 {
		d.Source = d.source(inherited.figure)
	}
	return d.Experiment
}

// warn records a doubt about the experiment, unless the spec acknowledges it.
func (d *draft) warn(format string, args ...any) {
	warning := d.ID + ": " + fmt.Sprintf(format, args...)
	if !d.Skipped && !d.Acknowledges(warning) && !slices.Contains(d.plan.Warnings, warning) {
		d.plan.Warnings = append(d.plan.Warnings, warning)
	}
}

var (
	validID = regexp.MustCompile(idPattern)
	// claims.csv is the run's own table, and the others are devices on Windows.
	reservedID = regexp.MustCompile(`^(claims$|(con|prn|aux|nul|com\d|lpt\d)($|\.))`)
)

const idPattern = `^[A-Za-z0-9][A-Za-z0-9_.-]{0,79}$`

// readID reads a name that is safe as a file name, and unique even where file
// names ignore case.
func (d *draft) readID(n *node, taken map[string]position) string {
	id := d.verbatim("id", n)
	folded := strings.ToLower(id)
	switch first, repeated := taken[folded]; {
	case id == "":
	case !validID.MatchString(id) || strings.Contains(id, ".."):
		d.fail(n, "id %.100q must start with a letter or digit, and have up to 80 letters, digits, '-', '_' or single dots", id)
	case reservedID.MatchString(folded):
		d.fail(n, "id %q is a reserved file name; choose another", id)
	case repeated:
		d.fail(n, "duplicate id %q; it is first used at %s:%d", id, first.file, first.line)
	default:
		taken[folded] = n.at
	}
	return id
}

// readFixed lays set and the overrides over the defaults. It refuses a
// parameter that stands in two places where one would have no effect; only a
// list of cases may depart from set.
func (d *draft) readFixed(n *node, combinations bool) {
	set := d.layer("set", n)
	var varied layer
	for _, c := range d.curves {
		varied = append(varied, c.layer...)
	}
	d.refuseClashes("sweep", d.swept, "series", varied, same)
	d.refuseClashes("sweep", d.swept, "set", set, same)
	if combinations {
		d.refuseClashes("series", varied, "set", set, covers)
	}
	for _, g := range d.overrides {
		if d.swept.has(g.key, same) || varied.has(g.key, covers) {
			d.warn("--set does not change the values of %s under sweep or series", g.key)
		}
	}
	d.fixed = d.fixed.under(set).under(d.overrides).without(func(k param.Key) bool {
		return d.swept.has(k, same) || (combinations && varied.has(k, covers))
	})
	d.Fixed = *d.fixed.settings()
}

// refuseClashes reports each value of the weaker layer that the stronger one hides.
func (d *draft) refuseClashes(strongName string, strong layer, weakName string, weak layer, hides func(a, b param.Key) bool) {
	for _, w := range weak {
		if i := slices.IndexFunc(strong, func(s given) bool { return hides(s.key, w.key) }); i >= 0 {
			d.add(w.at, fmt.Sprintf("%s under %s clashes with %s under %s; keep one of them", w.key, weakName, strong[i].key, strongName))
		}
	}
}

func (d *draft) checkComparisons() {
	for _, m := range d.Metrics() {
		if m.Kind == metric.Comparison && d.Baseline == nil {
			d.fail(d.node, "%s needs a baseline to compare with, such as baseline: {model: exact}", m.Name)
		}
	}
}
